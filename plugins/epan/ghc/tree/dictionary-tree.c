/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/dictionary-tree.h"

#include "common/fields.h"

static int hf_dictionary, hf_dictionary_src, hf_dictionary_dst, hf_dictionary_static;
static int hf_dictionary_length, hf_dictionary_next_header;
static int ett_dictionary = -1;

static hf_register_info hf[] = {
    {&hf_dictionary,
     {"Dictionary", "ghc.dictionary", FT_BYTES, BASE_NONE, NULL, 0, "What stands before the output",
      HFILL}},
    {&hf_dictionary_src,
     {"Source address", "ghc.dictionary.src", FT_IPv6, BASE_NONE, NULL, 0, NULL, HFILL}},
    {&hf_dictionary_dst,
     {"Destination address", "ghc.dictionary.dst", FT_IPv6, BASE_NONE, NULL, 0, NULL, HFILL}},
    {&hf_dictionary_static,
     {"Static dictionary", "ghc.dictionary.static", FT_BYTES, SEP_SPACE, NULL, 0, NULL, HFILL}},
    {&hf_dictionary_length,
     {"Length", "ghc.dictionary.length", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL}},
    {&hf_dictionary_next_header,
     {"Next header", "ghc.dictionary.next_header", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
};

bool
ghc_dictionary_is_wanted(proto_tree *tree)
{
    return is_any_field_referenced(tree, hf, G_N_ELEMENTS(hf));
}

tvbuff_t *
ghc_draw_dictionary(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
                    proto_tree *tree)
{
    const ghc_dictionary_t *dictionary = &part->dictionary;
    const int rest = 2 * GHC_ADDRESS_LEN, static_len = GHC_DICTIONARY_LEN - rest;
    const bool draft = dictionary->len != GHC_DICTIONARY_LEN;
    tvbuff_t *pane = tvb_new_child_real_data(reading->packet.tvb, dictionary->bytes,
                                             (unsigned)dictionary->len, (int)dictionary->len);

    add_new_data_source(pinfo, pane, "GHC dictionary");

    proto_item *item =
        proto_tree_add_item(tree, hf_dictionary, pane, 0, (int)dictionary->len, ENC_NA);

    proto_item_set_text(item, "Dictionary: source, destination, %s",
                        dictionary->draft05 ? "length, next header"
                        : draft             ? "length, next header, static"
                                            : "static");
    proto_item_set_generated(item);
    tree = proto_item_add_subtree(item, ett_dictionary);
    proto_tree_add_item(tree, hf_dictionary_src, pane, 0, GHC_ADDRESS_LEN, ENC_NA);
    proto_tree_add_item(tree, hf_dictionary_dst, pane, GHC_ADDRESS_LEN, GHC_ADDRESS_LEN, ENC_NA);
    if (draft) {
        proto_tree_add_item(tree, hf_dictionary_length, pane, rest, 4, ENC_BIG_ENDIAN);
        proto_tree_add_item(tree, hf_dictionary_next_header, pane, rest + 7, 1, ENC_NA);
    }
    if (!dictionary->draft05)
        proto_tree_add_item(tree, hf_dictionary_static, pane, (int)dictionary->len - static_len,
                            static_len, ENC_NA);
    return pane;
}

void
ghc_dictionary_tree_register(int proto_ghc)
{
    static int *ett[] = {&ett_dictionary};

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
}
