/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/savings.h"

#include "common/versions.h"
#include "state/tap.h"

/* The encoder's time is quadratic. */
#define MAX_ANALYZED_LEN 4096

static int hf_optimal_len, hf_wasted_len, hf_possible_savings;
static wireshark_bool_t wanted;

bool
ghc_savings_wanted(void)
{
    return wanted;
}

/* One header or payload, and what it took to send it. */
typedef struct {
    const uint8_t *addresses; /* source, then destination */
    const uint8_t *data;
    unsigned len;
    unsigned stop_len; /* 1 for a header */
    unsigned sent_len;
} sample_t;

static void
analyze(const sample_t *sample, int hf_saving, const char *kind, tvbuff_t *tvb, packet_info *pinfo,
        proto_tree *tree)
{
    if (sample->len > MAX_ANALYZED_LEN) {
        ghc_report(pinfo, tree, GHC_EI_ANALYSIS_SKIPPED, tvb, 0, 0,
                   "Savings are analyzed for up to %u bytes, and these are %u", MAX_ANALYZED_LEN,
                   sample->len);
        return;
    }

    const size_t cell_count = GHC_ENCODE_CELLS(sample->len);
    ghc_encode_cell_t *cells = wmem_alloc_array(pinfo->pool, ghc_encode_cell_t, cell_count);
    ghc_dictionary_t dictionary;
    size_t code_len = 0;

    ghc_dictionary_rfc7400(&dictionary, sample->addresses, sample->addresses + GHC_ADDRESS_LEN);
    (void)ghc_encode(&dictionary, sample->data, sample->len, cells, cell_count, NULL, 0, &code_len);

    const unsigned optimal_len = (unsigned)code_len + sample->stop_len;
    /* Plain bytes, and draft 05's extra codes, can be shorter than any RFC 7400 bytecode. */
    const unsigned saving = sample->sent_len - MIN(optimal_len, sample->sent_len);

    proto_item_set_generated(proto_tree_add_uint(tree, hf_optimal_len, tvb, 0, 0, optimal_len));
    proto_item_set_generated(proto_tree_add_uint(tree, hf_saving, tvb, 0, 0, saving));
    ghc_announce(pinfo, &(ghc_event_t){.kind = GHC_EVENT_SAVINGS, .what = kind, .bytes = saving});
}

/* A checksum that is bad without a cause may be wrong itself, but so may any byte. */
bool
ghc_has_true_bytes(const ghc_diagnosis_t *diagnosis, const ghc_part_t *part)
{
    for (const ghc_finding_t *found = diagnosis->findings; found; found = found->next) {
        if (found->expert == GHC_EI_WRONG_BYTES || found->difference)
            return false;
    }
    return !part->doubt && diagnosis->reading->checksum != GHC_REFUTED &&
           !diagnosis->reading->packet.bad_fcs;
}

void
ghc_draw_waste(const ghc_reading_t *reading, const ghc_part_t *part, packet_info *pinfo,
               proto_tree *tree)
{
    const sample_t sample = {
        .addresses = part->dictionary.bytes,
        .data = reading->datagram + part->out_offset,
        .len = part->out_len,
        .stop_len = ghc_is_payload(part) ? 0 : 1,
        .sent_len = part->body_len,
    };

    analyze(&sample, hf_wasted_len, "Shortest bytecode in GHC packets", reading->packet.tvb, pinfo,
            tree);
}

/* GHC's NHC byte takes the place of a next header field or of another NHC byte, so only the
 * payload counts. */
void
ghc_draw_possible_savings(tvbuff_t *datagram, packet_info *pinfo, proto_tree *tree)
{
    const unsigned len = tvb_captured_length(datagram);
    const uint8_t *bytes = tvb_get_ptr(datagram, 0, (int)len);
    ghc_upper_layer_t upper;

    if (!ghc_ipv6_upper_layer(bytes, len, &upper) ||
        (upper.protocol != GHC_PROTO_UDP && upper.protocol != GHC_PROTO_ICMPV6))
        return;

    const unsigned start = upper.offset + (upper.protocol == GHC_PROTO_UDP ? GHC_UDP_LEN : 0);

    if (start > len)
        return;

    const sample_t sample = {upper.header + GHC_IPV6_SRC, bytes + start, len - start, 0,
                             len - start};

    analyze(&sample, hf_possible_savings, "GHC on plain packets", datagram, pinfo, tree);
}

void
ghc_savings_register(int proto_ghc, module_t *preferences)
{
    static hf_register_info hf[] = {
        {&hf_optimal_len,
         {"Shortest GHC bytecode", "ghc.optimal_len", FT_UINT32, BASE_DEC, NULL, 0,
          "Length of the shortest RFC 7400 bytecode for these bytes", HFILL}},
        {&hf_wasted_len,
         {"Bytes wasted by the sender", "ghc.wasted_len", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
        {&hf_possible_savings,
         {"Bytes that GHC would save", "ghc.possible_savings", FT_UINT32, BASE_DEC, NULL, 0, NULL,
          HFILL}},
    };

    proto_register_field_array(proto_ghc, hf, G_N_ELEMENTS(hf));
    prefs_register_bool_preference(
        preferences, "analyze_savings", "Analyze savings",
        "Find the shortest bytecode for each GHC header or payload, and for each ICMPv6 or UDP "
        "packet that 6LoWPAN carries without GHC.",
        &wanted);
}
