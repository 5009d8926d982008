/* Plain hex: as people type it, and as ghctool prints it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_HEX_H
#define GHCTOOL_HEX_H

#include <stdbool.h>
#include <stdint.h>

#include <glib.h>

/* Turns UTF-8 or UTF-16, with or without a byte-order mark, into UTF-8 whose lines end in \n and
 * which has no color codes. What is not a character becomes U+FFFD. */
char *text_normalize(const char *raw, size_t len);

/* Appends the bytes that UTF-8 text spells. Returns NULL, or a message with the position, to be
 * freed. */
char *hex_parse(const char *text, GByteArray *bytes);

/* The same without a message. It appends nothing unless all of the text is hex. */
bool hex_try(const char *text, GByteArray *bytes);

/* *compiled starts as NULL, and keeps the pattern for the next call. */
GRegex *regex_of(GRegex **compiled, const char *pattern);

static inline bool
matches(GRegex **compiled, const char *pattern, const char *text)
{
    return g_regex_match(regex_of(compiled, pattern), text, 0, NULL);
}

/* The result is to be freed. */
char *hex_spell(const uint8_t *bytes, size_t len);

void hex_print(const uint8_t *bytes, size_t len);

#endif
