/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "packet-6cio.h"

#include <epan/packet.h>
#include <epan/tfs.h>

#include "diagnosis/dialect.h"
#include "hooks/icmpv6-hook.h"
#include "state/expert-items.h"
#include "state/neighbors.h"
#include "wire/nd.h"

/* Bits are numbered from the option's 16th, so bit n is in byte 2 + n / 8. */
enum {
    LENGTH_BYTE = 1,
    EXPERIMENTAL_BYTE = 2,
    G_BYTE = 3,
    F_BYTE = 4,
    G_MASK = 0x01,
    F_MASK = 0x80,
    F_BIT = 16,
};

static int proto_6cio;
static int hf_type, hf_length, hf_experimental, hf_unassigned, hf_extension;
static int hf_x, hf_a, hf_d, hf_l, hf_b, hf_p, hf_e, hf_g, hf_f;
static int ett_6cio = -1;

static void
draw_bits(tvbuff_t *tvb, const uint8_t *bytes, unsigned len, proto_tree *tree)
{
    static int *const whole_bytes[] = {&hf_type, &hf_length, &hf_experimental};
    static int *const flags[] = {&hf_x, &hf_a, &hf_d, &hf_l, &hf_b, &hf_p, &hf_e, &hf_g, &hf_f};

    for (unsigned i = 0; i < G_N_ELEMENTS(whole_bytes) && i < len; i++)
        proto_tree_add_item(tree, *whole_bytes[i], tvb, (int)i, 1, ENC_NA);
    for (unsigned i = 0; i < G_N_ELEMENTS(flags) && G_BYTE + i / 8 < len; i++) {
        proto_tree_add_item(tree, *flags[i], tvb, (int)(G_BYTE + i / 8), 1, ENC_NA);
        if (bytes[G_BYTE + i / 8] & 0x80 >> i % 8)
            proto_item_append_text(tree, ", %c", "XADLBPEGF"[i]);
    }
    if (len >= GHC_ND_UNIT)
        proto_tree_add_item(tree, hf_unassigned, tvb, F_BYTE, 4, ENC_BIG_ENDIAN);
    if (len > GHC_ND_UNIT)
        proto_tree_add_item(tree, hf_extension, tvb, GHC_ND_UNIT, (int)len - GHC_ND_UNIT, ENC_NA);
}

/* The number of the first unassigned bit that is set, or 0. */
static unsigned
first_unassigned_bit(const uint8_t *bytes, unsigned len)
{
    for (unsigned bit = F_BIT + 1; EXPERIMENTAL_BYTE + bit / 8 < len; bit++) {
        if (bytes[EXPERIMENTAL_BYTE + bit / 8] & 0x80 >> bit % 8)
            return bit;
    }
    return 0;
}

static void
note_oddities(tvbuff_t *tvb, const uint8_t *bytes, unsigned len, packet_info *pinfo,
              proto_tree *tree)
{
    const unsigned unassigned = first_unassigned_bit(bytes, len);

    if (len > GHC_ND_UNIT)
        ghc_report(pinfo, tree, GHC_EI_6CIO_LONG, tvb, LENGTH_BYTE, 1,
                   "Length %u is legal, even if ICMPv6 above calls it invalid: RFC 7400 has "
                   "receivers accept any length above 1",
                   bytes[LENGTH_BYTE]);
    if (bytes[EXPERIMENTAL_BYTE])
        ghc_report(pinfo, tree, GHC_EI_6CIO_EXPERIMENTAL, tvb, EXPERIMENTAL_BYTE, 1,
                   "Bits 0 to 7 are 0x%02x: they are for experiments, not for deployments",
                   bytes[EXPERIMENTAL_BYTE]);
    if (unassigned)
        ghc_report(pinfo, tree, GHC_EI_6CIO_UNASSIGNED, tvb, EXPERIMENTAL_BYTE + unassigned / 8, 1,
                   "Unassigned bit %u is set: receivers ignore it", unassigned);
}

/* Whether the sender says that it speaks GHC. ns-3 puts G at bit 16, which is F's by right. */
static bool
read_g(tvbuff_t *tvb, const uint8_t *bytes, packet_info *pinfo, proto_tree *tree)
{
    const ghc_dialect_t dialect = ghc_chosen_dialect();

    if (bytes[G_BYTE] & G_MASK || !(bytes[F_BYTE] & F_MASK))
        return bytes[G_BYTE] & G_MASK;
    if (dialect == GHC_DIALECT_NS3)
        ghc_report(pinfo, tree, GHC_EI_6CIO_MISPLACED_G, tvb, F_BYTE, 1,
                   "G is at bit 16, as ns-3 sends it; RFC 7400 puts it at bit 15");
    else if (dialect == GHC_DIALECT_AUTO && bytes[G_BYTE] == 0)
        ghc_report(pinfo, tree, GHC_EI_6CIO_LONE_F, tvb, F_BYTE, 1,
                   "Bit 16 alone is set: it is F, but ns-3 puts G (bit 15) there. If that is the "
                   "sender, set the preference ghc.dialect to ns3");
    return dialect == GHC_DIALECT_NS3;
}

static void
learn_from_g(packet_info *pinfo)
{
    ghc_endpoints_t endpoints;
    ghc_node_t *sender = &endpoints.node[GHC_SRC];

    ghc_recall_endpoints(pinfo, &endpoints);
    if (sender->len == 0 && pinfo->src.type == AT_IPv6) {
        sender->len = GHC_ADDRESS_LEN;
        memcpy(sender->bytes, pinfo->src.data, GHC_ADDRESS_LEN);
    }
    ghc_learn_capability(pinfo, sender, GHC_SET_G);
}

/* tvb runs from the option to the end of the message. Only captured bytes are read. */
static void
dissect_option(tvbuff_t *tvb, unsigned claimed, packet_info *pinfo, proto_tree *tree)
{
    const unsigned left = tvb_reported_length(tvb);
    const unsigned len = MIN(MAX(claimed, LENGTH_BYTE + 1), tvb_captured_length(tvb));
    const uint8_t *bytes = tvb_get_ptr(tvb, 0, (int)len);

    proto_item_set_len(tree, (int)len);
    draw_bits(tvb, bytes, len, tree);
    if (claimed == 0) {
        ghc_report(pinfo, tree, GHC_EI_6CIO_ZERO_LENGTH, tvb, LENGTH_BYTE, 1,
                   "Length is 0, but must be at least 1: receivers drop the message");
    } else if (claimed > left) {
        /* A quoted packet or a lone fragment may end anywhere. */
        if (!pinfo->flags.in_error_pkt && !pinfo->fragmented)
            ghc_report(pinfo, tree, GHC_EI_6CIO_OVERRUN, tvb, MIN(len - 1, LENGTH_BYTE), 1,
                       "Option of %u bytes, but the message ends after %u", claimed, left);
    } else if (len > F_BYTE) {
        note_oddities(tvb, bytes, len, pinfo, tree);
        if (read_g(tvb, bytes, pinfo, tree))
            learn_from_g(pinfo);
    }
}

/* A message has one layer and one node, with any further 6CIOs inside the first. */
static int
dissect_6cio(tvbuff_t *message, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    const unsigned len = tvb_captured_length(message);
    proto_tree *first = NULL;
    ghc_nd_option_t option;
    int used = 0;

    for (bool more = ghc_nd_first_option(tvb_get_ptr(message, 0, (int)len), len, &option); more;
         more = ghc_nd_next_option(&option)) {
        if (option.type != GHC_ND_6CIO)
            continue;

        tvbuff_t *tvb = tvb_new_subset_remaining(message, (int)option.offset);
        proto_tree *node;

        if (used == 0)
            node = first = proto_item_add_subtree(
                proto_tree_add_item(tree, proto_6cio, tvb, 0, -1, ENC_NA), ett_6cio);
        else
            node = proto_tree_add_subtree(first, tvb, 0, -1, ett_6cio, NULL, "Another 6CIO");
        dissect_option(tvb, option.len, pinfo, node);
        used = (int)len;
    }
    return used;
}

int
ghc_6cio_register(void)
{
    /* As tfs_set_notset. On Windows, a static initializer cannot point into another library. */
    static const true_false_string set_or_not = {"Set", "Not set"};
    static hf_register_info hf[] = {
        {&hf_type, {"Type", "6cio.type", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL}},
        {&hf_length,
         {"Length", "6cio.length", FT_UINT8, BASE_DEC, NULL, 0, "In units of 8 bytes", HFILL}},
        {&hf_experimental,
         {"Experimental bits", "6cio.experimental", FT_UINT8, BASE_HEX, NULL, 0, "Bits 0 to 7",
          HFILL}},
        {&hf_x,
         {"X, unicast, multicast and anycast registration", "6cio.x", FT_BOOLEAN, 8,
          TFS(&set_or_not), 0x80, "Bit 8, RFC 9685", HFILL}},
        {&hf_a,
         {"A, address-protected ND", "6cio.a", FT_BOOLEAN, 8, TFS(&set_or_not), 0x40,
          "Bit 9, RFC 8928", HFILL}},
        {&hf_d,
         {"D, extended duplicate address messages", "6cio.d", FT_BOOLEAN, 8, TFS(&set_or_not), 0x20,
          "Bit 10, RFC 8505", HFILL}},
        {&hf_l,
         {"L, 6LoWPAN router (6LR)", "6cio.l", FT_BOOLEAN, 8, TFS(&set_or_not), 0x10,
          "Bit 11, RFC 8505", HFILL}},
        {&hf_b,
         {"B, border router (6LBR)", "6cio.b", FT_BOOLEAN, 8, TFS(&set_or_not), 0x08,
          "Bit 12, RFC 8505", HFILL}},
        {&hf_p,
         {"P, routing registrar", "6cio.p", FT_BOOLEAN, 8, TFS(&set_or_not), 0x04,
          "Bit 13, RFC 8505", HFILL}},
        {&hf_e,
         {"E, extended address registration (EARO)", "6cio.e", FT_BOOLEAN, 8, TFS(&set_or_not),
          0x02, "Bit 14, RFC 8505", HFILL}},
        {&hf_g,
         {"G, Generic Header Compression", "6cio.g", FT_BOOLEAN, 8, TFS(&set_or_not), G_MASK,
          "Bit 15, RFC 7400", HFILL}},
        {&hf_f,
         {"F, prefix registration", "6cio.f", FT_BOOLEAN, 8, TFS(&set_or_not), F_MASK,
          "Bit 16, RFC 9926", HFILL}},
        {&hf_unassigned,
         {"Unassigned bits", "6cio.unassigned", FT_UINT32, BASE_HEX, NULL, 0x7fffffff,
          "Bits 17 to 47", HFILL}},
        {&hf_extension,
         {"More unassigned bits", "6cio.extension", FT_BYTES, BASE_NONE, NULL, 0,
          "Bits from 48 on, in a longer option", HFILL}},
    };
    static int *ett[] = {&ett_6cio};

    proto_6cio = proto_register_protocol("6LoWPAN Capability Indication Option", "6CIO", "6cio");
    proto_register_field_array(proto_6cio, hf, G_N_ELEMENTS(hf));
    proto_register_subtree_array(ett, G_N_ELEMENTS(ett));
    register_dissector(GHC_6CIO_DISSECTOR_NAME, dissect_6cio, proto_6cio);
    return proto_6cio;
}
