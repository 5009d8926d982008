/* The values of ghc.cause. Each is also a warning of its own, which does not set ghc.fault.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CAUSE_NAMES_H
#define GHC_CAUSE_NAMES_H

#include <epan/packet.h>

#define GHC_LOWPAN_MENU "Edit > Preferences > Protocols > 6LoWPAN"
#define GHC_WPAN_MENU "Edit > Preferences > Protocols > IEEE 802.15.4"
#define GHC_OWN_MENU "Edit > Preferences > Protocols > GHC"

typedef enum {
    GHC_NO_CAUSE,
    GHC_CAUSE_CONTEXT,
    GHC_CAUSE_LINK_ADDRESS,
    GHC_CAUSE_SWAPPED_ADDRESSES,
    GHC_CAUSE_NO_STATIC_DICTIONARY,
    GHC_CAUSE_STATIC_DICTIONARY_FIRST,
    GHC_CAUSE_OUTER_ADDRESSES,
    GHC_CAUSE_DISTANCE_COUNTS_LENGTH,
    GHC_CAUSE_LONG_LITERAL,
    GHC_CAUSE_EXTEND_NOT_RESET,
    GHC_CAUSE_ZEROS_WITHOUT_BIAS,
    GHC_CAUSE_UNIVERSAL_LOCAL_BIT,
    GHC_CAUSE_PAN_IN_IID,
    GHC_CAUSE_REVERSED_EUI64,
    GHC_CAUSE_CONTEXT_NUMBER,
    GHC_CAUSE_IID_WITHOUT_FFFE,
    GHC_CAUSE_MULTICAST_FORM,
    GHC_CAUSE_PORT_NIBBLES,
    GHC_CAUSE_CHECKSUM_SOURCE,
    GHC_CAUSE_ELIDED_IDENTIFIER,
    GHC_CAUSE_CONSTANT_ERROR,
    GHC_CAUSE_END
} ghc_cause_t;

void ghc_cause_names_register(int proto_ghc);

const char *ghc_cause_name(ghc_cause_t cause);

/* Adds the warning, on the bytes concerned. */
proto_item *ghc_show_cause(packet_info *pinfo, proto_tree *tree, ghc_cause_t cause, tvbuff_t *tvb,
                           unsigned offset, unsigned len, const char *text);

#endif
