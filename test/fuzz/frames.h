/* What a plugin tells the fuzz target that feeds it frames through libwireshark.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_FRAMES_H
#define COMMON_FRAMES_H

#include <stddef.h>
#include <stdint.h>

#define MAX_WRAPPER_LEN 64

/* Where internet.c sends its UDP and TCP. */
#define FUZZ_PORT 4099

/* Lists that end in NULL. The first byte of an input turns on the preferences, a bit for each. */
extern const char *const fuzz_preferences[][2];
extern const char *const fuzz_disabled_protocols[];
extern const char fuzz_statistics[];

/* Once, after Wireshark is up. */
void fuzz_prepare(void);

/* Around each input, with its first byte. The first returns the link type, as a WTAP_ENCAP_ value.
 */
int fuzz_begin(unsigned options);
void fuzz_end(void);

/* Writes the headers before a payload, for one of 8 senders, and returns their length. */
size_t fuzz_wrap(unsigned sender, size_t payload_len, uint8_t *headers);

#endif
