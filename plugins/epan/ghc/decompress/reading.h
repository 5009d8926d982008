/* A compressed packet as one dialect reads it: the datagram, its parts, and what was found.
 * Building one shows nothing and changes no state, so several can be tried.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_READING_H
#define GHC_READING_H

#include <epan/packet.h>

#include "decompress/assumptions.h"
#include "state/expert-items.h"
#include "state/link-addresses.h"
#include "wire/ipv6.h"
#include "wire/lorh.h"

#define GHC_MAX_DATAGRAM_LEN (GHC_IPV6_LEN + 65535)
#define GHC_MAX_STEPS 4096
#define GHC_MAX_IPV6_HEADERS 8
#define GHC_UNALIGNED_FORMAT                                                                       \
    "First fragment yields %u bytes, but FRAGN can only go on from a multiple of 8"

typedef struct {
    tvbuff_t *tvb;
    unsigned start; /* of the compressed packet, which is a paging dispatch if IPHC is not there */
    unsigned iphc_offset;
    enum {
        GHC_WHOLE,          /* one frame, or reassembled RFRAGs */
        GHC_FIRST_FRAGMENT, /* a FRAG1 */
        GHC_FIRST_RFRAG,    /* as much of the compressed packet as the first RFRAG holds */
        GHC_JOINED,         /* the data of a FRAG1 and of all its FRAGNs, as sent */
    } extent;
    unsigned datagram_size; /* from a FRAG1 or FRAGN header */
    unsigned first_len;     /* of a joined packet, the bytes from its FRAG1 */
    uint32_t first_frame;   /* of a reassembled packet, where it began; else 0 */
    bool doubtful;          /* its fragments may not belong together */
    bool bad_fcs;
    bool plain;         /* it has no GHC */
    bool rebuilt;       /* its tvb is no data source, so no item can point into it */
    uint8_t hc1_elided; /* a bit for each side whose identifier HC1 took from the link */
    const ghc_endpoints_t *endpoints;
} ghc_packet_t;

typedef struct ghc_finding {
    struct ghc_finding *next;
    const struct ghc_part *part;
    ghc_expert_t expert;
    unsigned offset, len; /* in the packet */
    const char *text;
    bool of_frame; /* not of the packet, so no other frame repeats it */

    bool weak; /* one damaged bit would explain the packet too */

    /* Of a cause. Each may be NULL or 0. */
    ghc_cause_t cause;
    const char *difference; /* between what is shown and what was meant */
    const struct ghc_reading *meant;
    ghc_guess_t context; /* the one at fault, with the prefix that fits */
    uint32_t shown_in;   /* the frame whose checksum decided */
} ghc_finding_t;

/* The innermost IPv6 header so far. */
typedef struct {
    unsigned offset;        /* in the datagram */
    int unknown_context[2]; /* that an address needs, or GHC_NO_CONTEXT */
    bool unknown_iid[2];    /* elided, with no link address to derive it from */
    uint16_t used_contexts; /* a bit for each */
} ghc_addresses_t;

/* What the innermost addresses were made from. */
typedef struct {
    const uint8_t *iphc;
    ghc_context_t context[2];
    bool iid_from_link[2];
} ghc_origin_t;

/* Why an output byte is not known. Each is shifted left by the side of its address. */
enum {
    GHC_DOUBT_PREFIX = 0x01,
    GHC_DOUBT_IID = 0x04,
};

/* One compressed header, with the payload after a UDP header. */
typedef struct ghc_part {
    struct ghc_part *next;
    unsigned protocol;           /* of what it yields; GHC_PROTO_NONE if that is not known */
    unsigned nhc;                /* 0 for the first IPHC header */
    unsigned offset, len;        /* in the packet, from the NHC byte */
    unsigned header_offset;      /* in the datagram */
    bool fields_read;            /* the fields between the NHC byte and the body */
    bool has_bytecode;           /* else the body is plain */
    bool whole;                  /* the body was read to its end */
    unsigned body_offset;        /* in the packet */
    unsigned body_len;           /* of bytecode, the steps that ran */
    unsigned out_offset;         /* in the datagram */
    unsigned out_len;            /* without padding */
    unsigned padding;            /* restored after an options header */
    ghc_addresses_t addresses;   /* behind the dictionary */
    ghc_dictionary_t dictionary; /* of the bytecode */
    const uint8_t *doubt;        /* GHC_DOUBT_ bits for each output byte; NULL if there are none */
    ghc_result_t failure;        /* of the step at fault; GHC_OK if there is none */
    ghc_step_t faulty_step;
} ghc_part_t;

typedef enum {
    GHC_UNVERIFIABLE,
    GHC_CONFIRMED, /* by the checksum, even with its bytes swapped */
    GHC_REFUTED,
} ghc_check_t;

/* The checksum as sent, against the one that the datagram gives. */
typedef struct {
    unsigned error; /* what the sum of the datagram's words lacks, modulo 0xffff */
    bool covers[2]; /* the prefix in the IPv6 header, and not one from an extension header */
} ghc_sum_t;

typedef struct ghc_reading {
    const packet_info *pinfo;
    ghc_packet_t packet;
    ghc_assumptions_t assumed;
    const ghc_lorh_t *lorh; /* NULL without a paging dispatch */

    const uint8_t *input;
    unsigned captured;   /* bytes of input */
    unsigned uncaptured; /* bytes that the snapshot length cut off */

    uint8_t *datagram;
    unsigned len; /* bytes in datagram */

    ghc_part_t *first, *last;
    unsigned step_count, ipv6_count;
    ghc_addresses_t addresses;
    ghc_origin_t origin;
    unsigned skipped; /* bytes that the FRAGN offsets count and the datagram lacks */
    uint16_t used_contexts, unset_contexts; /* by any IPHC header, a bit for each */
    unsigned lacking_link_addresses;        /* a bit for each side whose elided address needs one */
    unsigned has;                           /* GHC_HAS_ bits */
    unsigned near_end; /* bit n is set if a step ends n bytes before the input, for n below 8 */
    uint32_t copied;   /* a bit for each byte of the two addresses that the bytecode copies */

    enum {
        GHC_DECODED,   /* every byte of the input is in the datagram */
        GHC_CUT,       /* the snapshot length ended the input */
        GHC_CONTINUED, /* the next fragment has the rest */
        GHC_FAILED,
    } status;
    ghc_finding_t *findings;    /* in the order of their parts */
    const ghc_finding_t *fault; /* the last thing that was wrong with the input */
    ghc_check_t checksum;
    ghc_sum_t sum;         /* unless it is unverifiable for another reason than an unset context */
    bool in_inline_tunnel; /* the upper layer is behind an IPv6 header that is not compressed */
    bool checksum_recomputed; /* the sender elided it */
    bool checksum_swapped;
    bool checksum_awaits_context; /* only an unset context keeps it from being verified */

} ghc_reading_t;

static inline bool
ghc_awaits_fragn(const ghc_reading_t *reading)
{
    return reading->packet.extent == GHC_FIRST_FRAGMENT &&
           reading->len < reading->packet.datagram_size;
}

/* Whether the packet is read again from its start once its fragments are joined. */
static inline bool
ghc_is_preview(const ghc_reading_t *reading)
{
    return reading->packet.extent == GHC_FIRST_RFRAG ||
           (ghc_awaits_fragn(reading) && reading->assumed.runs_on && reading->last->has_bytecode);
}

/* Whether nothing speaks against a reading. */
static inline bool
ghc_is_sound(const ghc_reading_t *reading)
{
    return reading->status != GHC_FAILED && !reading->fault && reading->checksum != GHC_REFUTED;
}

/* Whether IPv6 can have the datagram. */
static inline bool
ghc_is_complete(const ghc_reading_t *reading)
{
    return reading->status == GHC_DECODED && !ghc_awaits_fragn(reading);
}

static inline bool
ghc_is_tunnelled(const ghc_reading_t *reading)
{
    return reading->ipv6_count > 1 || reading->in_inline_tunnel ||
           (reading->lorh && reading->lorh->ends[GHC_SRC].present);
}

static inline bool
ghc_is_payload(const ghc_part_t *part)
{
    return part->protocol == GHC_PROTO_UDP || part->protocol == GHC_PROTO_ICMPV6;
}

static inline const uint8_t *
ghc_innermost_address(const ghc_reading_t *reading, size_t side)
{
    return reading->datagram + reading->addresses.offset + GHC_IPV6_SRC + side * GHC_ADDRESS_LEN;
}

/* Whether a lost FRAGN could pass for the 6LoRHs that the offsets seem to count. */
static inline bool
ghc_may_lack_fragn(const ghc_reading_t *reading)
{
    return reading->skipped > 0 && reading->skipped % 8 == 0;
}

/* Sets a decoder to go through the same steps again: all those that gave GHC_OK, and no more. */
void ghc_replay(const ghc_reading_t *reading, const ghc_part_t *part, ghc_decoder_t *decoder);

/* "ICMPv6", "Routing header" */
const char *ghc_part_name(const ghc_part_t *part);

#endif
