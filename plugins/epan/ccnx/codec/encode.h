/* Compresses a plain packet. It allocates nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_ENCODE_H
#define CCNX_ENCODE_H

#include "decode.h"

/* A type and length can grow from 4 bytes to 5. */
#define CCNXZ_ENCODE_BOUND(len) ((len) + (len) / CCNX_TL_LEN + CCNXZ_MAX_HEADER_LEN)

/* A key, and for a counter its offset, that stand for whole TLVs. */
typedef struct {
    uint8_t bytes[4 + CCNXZ_MAX_CODE_LEN];
    size_t len;
    size_t covers; /* bytes of the packet; 0 if there is no key for them */
} ccnxz_use_t;

/* Is asked at each TLV. room is what is left of its container, and is all whole TLVs. */
typedef ccnxz_use_t (*ccnxz_match_t)(void *dictionary, ccnx_place_t place, const uint8_t *tlv,
                                     size_t room);

/* Whether a packet has version 1, and each container in it is filled by whole TLVs. */
bool ccnxz_can_encode(const uint8_t *packet, size_t len, ccnxz_options_t options);

/* For such a packet. Returns the length of the output. match may be NULL. */
size_t ccnxz_encode(const uint8_t *packet, unsigned context, ccnxz_options_t options,
                    ccnxz_match_t match, void *dictionary, uint8_t *out);

#endif
