/* The mistakes that a compressor's developer can make. To add one, write the function that reads as
 * such a sender means it, and add a row to one of the two tables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_MISTAKES_H
#define GHC_MISTAKES_H

#include "decompress/sum.h"
#include "state/prefixes.h"

/* How the innermost addresses and ports were sent, which is all that a mistake in them rests on. */
typedef struct ghc_sent {
    ghc_node_t link[2];
    uint16_t pan;
    uint8_t own_iid[GHC_IID_LEN];       /* that the sender's link address gives */
    uint8_t iphc[GHC_IPHC_MIN_LEN + 1]; /* the flags, and the context numbers */
    bool iid_from_link[2];
    bool ports_in_4_bits;
    /* What other packets have shown. */
    bool context_is_confirmed[2];
    const ghc_known_prefixes_t *known;
} ghc_sent_t;

/* The first variant of a mistake in the headers that makes the checksum right, or -1. meant comes
 * with the headers that are taken to be right so far, and gets those of that variant. */
int ghc_fit_mistake(const ghc_mistake_t *mistake, const ghc_sent_t *sent,
                    const ghc_equation_t *equation, ghc_headers_t *meant);

/* Whether the checksum is right with one of count identifiers in place of an elided one. */
bool ghc_fit_identifier(const uint8_t *identifiers, unsigned count, const ghc_sent_t *sent,
                        const ghc_equation_t *equation, ghc_headers_t *meant);

#define GHC_ELIDED_IDENTIFIER_ADVICE                                                               \
    "Elide an identifier only if the frame's own link address gives it"

/* For a reading that has an IPv6 header. It leaves the last two members as they are. */
void ghc_describe_sent(const ghc_reading_t *reading, ghc_sent_t *sent);

#define GHC_BYTECODE_MISTAKES 8
#define GHC_HEADER_MISTAKES 12

/* These belong to the hop. */
extern const ghc_mistake_t ghc_bytecode_mistakes[GHC_BYTECODE_MISTAKES];

/* These belong to the node that made the datagram. */
extern const ghc_mistake_t ghc_header_mistakes[GHC_HEADER_MISTAKES];

#endif
