/* 6LoWPAN in 802.15.4 or Ethernet frames, half of them on a PAN or EtherType that is decoded as
 * 6LoWPAN, and the verdict on them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <epan/packet.h>
#include <wiretap/wtap.h>

#include "frames.h"
#include "target.h"
#include "verdict/collector.h"
#include "verdict/judgement.h"

#define DECODED_PAN 0xabcd

const char fuzz_statistics[] = "ghc";

const char *const fuzz_preferences[][2] = {
    {"ghc.dialect:auto", "ghc.dialect:ns3"},
    {"ghc.diagnose_plain:FALSE", "ghc.diagnose_plain:TRUE"},
    {"ghc.analyze_savings:FALSE", "ghc.analyze_savings:TRUE"},
    {"6lowpan.context0:fd00::", "6lowpan.context0:2001:db8:0:7::/64"},
    {"wpan.802154_fcs_ok:TRUE", "wpan.802154_fcs_ok:FALSE"},
    {NULL, NULL},
};

/* Only the plugin is on trial, not the dissectors that a random port would bring in. */
const char *const fuzz_disabled_protocols[] = {"udp", "tcp", "sctp", "zbee_nwk", "lwm", NULL};

/* The bits of an input's first byte above those for the preferences. */
enum {
    WITH_VERDICT = 0x20,
    FRAMING_SHIFT = 6,
};

static enum {
    WRAPPED,
    WHOLE,
    WHOLE_WITH_FCS,
    ETHERNET,
} framing;
static ghc_collector_t *collector;
static uint8_t sequence;

void
fuzz_prepare(void)
{
    dissector_change_uint("wpan.panid", DECODED_PAN, find_dissector("6lowpan"));
}

static tap_packet_status
choose_frame(void *data _U_, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
             const void *unused _U_, tap_flags_t flags _U_)
{
    ghc_choose_frame(collector);
    return TAP_PACKET_DONT_REDRAW;
}

int
fuzz_begin(unsigned options)
{
    static const int links[] = {WTAP_ENCAP_IEEE802_15_4_NOFCS, WTAP_ENCAP_IEEE802_15_4_NOFCS,
                                WTAP_ENCAP_IEEE802_15_4, WTAP_ENCAP_ETHERNET};

    framing = options >> FRAMING_SHIFT;
    sequence = 0;
    if (options & WITH_VERDICT) {
        collector = ghc_collector_new();
        REQUIRE(ghc_listen(GHC_FRAME_TAP, &collector, NULL, NULL, choose_frame, NULL));
    }
    return links[framing];
}

void
fuzz_end(void)
{
    if (!collector)
        return;

    ghc_verdict_t *verdict = ghc_judge(ghc_facts_so_far(collector));

    for (unsigned i = 0; i < verdict->rows->len; i++) {
        const ghc_row_t *row = verdict->rows->pdata[i];

        REQUIRE(*row->who && *row->name && *row->advice && row->packets <= row->out_of);
    }
    ghc_verdict_free(verdict);
    remove_tap_listener(&collector);
    g_clear_pointer(&collector, ghc_collector_free);
}

/* Node 1 sends to node 2, and node 2 to node 3. */
size_t
fuzz_wrap(unsigned sender, size_t payload_len _U_, uint8_t *headers)
{
    const bool long_source = sender & 4;
    const uint8_t from = sender & 2 ? 2 : 1, to = from + 1, control = long_source ? 0xd8 : 0x98,
                  pan = sender & 1 ? 0x11 : 0xab;
    const uint8_t wpan[] = {0x41, control, sequence++, 0xcd, pan, to, 0, from, 0, 1, 2, 3, 4, 5, 6},
                  ethernet[] = {2, 0, 0, 0, 0, to, 2, 0, 0, 0, 0, from, 0xa0, 0xed - (sender & 1)};
    const size_t len = framing == ETHERNET  ? sizeof ethernet
                       : framing == WRAPPED ? sizeof wpan - (long_source ? 0 : 6)
                                            : 0;

    memcpy(headers, framing == ETHERNET ? ethernet : wpan, len);
    return len;
}
