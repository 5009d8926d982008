/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/cause-names.h"

#include <epan/expert.h>

#define PREFIX "ghc.cause."
#define CAUSE(cause, name, summary)                                                                \
    [cause] = {&fields[cause], {PREFIX name, PI_PROTOCOL, PI_WARN, name ": " summary, EXPFILL}}

static expert_field fields[GHC_CAUSE_END];

static ei_register_info experts[GHC_CAUSE_END] = {
    CAUSE(GHC_CAUSE_CONTEXT, "context",
          "A context is not set, or the sender uses another prefix for it"),
    CAUSE(GHC_CAUSE_LINK_ADDRESS, "link_address", "The capture lacks a link address"),
    CAUSE(GHC_CAUSE_SWAPPED_ADDRESSES, "swapped_addresses",
          "The dictionary has the destination first"),
    CAUSE(GHC_CAUSE_NO_STATIC_DICTIONARY, "no_static_dictionary",
          "The dictionary lacks its static bytes"),
    CAUSE(GHC_CAUSE_STATIC_DICTIONARY_FIRST, "static_dictionary_first",
          "The dictionary has its static bytes first"),
    CAUSE(GHC_CAUSE_OUTER_ADDRESSES, "outer_addresses",
          "The dictionary has the tunnel's addresses"),
    CAUSE(GHC_CAUSE_DISTANCE_COUNTS_LENGTH, "distance_counts_length",
          "A backreference sends its whole distance"),
    CAUSE(GHC_CAUSE_LONG_LITERAL, "long_literal", "A literal has more than 95 bytes"),
    CAUSE(GHC_CAUSE_EXTEND_NOT_RESET, "extend_not_reset",
          "An extend code serves several backreferences"),
    CAUSE(GHC_CAUSE_ZEROS_WITHOUT_BIAS, "zeros_without_bias",
          "A run of zeros sends its whole length"),
    CAUSE(GHC_CAUSE_UNIVERSAL_LOCAL_BIT, "universal_local_bit",
          "An address has the other universal/local bit"),
    CAUSE(GHC_CAUSE_PAN_IN_IID, "pan_in_iid", "An address has or lacks the PAN ID"),
    CAUSE(GHC_CAUSE_REVERSED_EUI64, "reversed_eui64", "An address has the link address reversed"),
    CAUSE(GHC_CAUSE_CONTEXT_NUMBER, "context_number",
          "The sender means another context than it names"),
    CAUSE(GHC_CAUSE_IID_WITHOUT_FFFE, "iid_without_fffe", "16 inline bits stand for ::XXXX"),
    CAUSE(GHC_CAUSE_MULTICAST_FORM, "multicast_form",
          "A multicast address is sent in too short a form"),
    CAUSE(GHC_CAUSE_PORT_NIBBLES, "port_nibbles",
          "A port outside 0xf0b0 to 0xf0bf is sent in 4 bits"),
    CAUSE(GHC_CAUSE_CHECKSUM_SOURCE, "checksum_source",
          "The checksum covers another source address"),
    CAUSE(GHC_CAUSE_ELIDED_IDENTIFIER, "elided_identifier",
          "An elided identifier is not the one that the link address gives"),
    CAUSE(GHC_CAUSE_CONSTANT_ERROR, "constant_error",
          "Several checksums are off by the same amount"),
};

void
ghc_cause_names_register(int proto_ghc)
{
    expert_register_field_array(expert_register_protocol(proto_ghc), experts + 1,
                                GHC_CAUSE_END - 1);
}

const char *
ghc_cause_name(ghc_cause_t cause)
{
    return experts[cause].eiinfo.name + strlen(PREFIX);
}

proto_item *
ghc_show_cause(packet_info *pinfo, proto_tree *tree, ghc_cause_t cause, tvbuff_t *tvb,
               unsigned offset, unsigned len, const char *text)
{
    return proto_tree_add_expert_format(tree, pinfo, &fields[cause], tvb, (int)offset, (int)len,
                                        "%s: %s", ghc_cause_name(cause), text);
}
