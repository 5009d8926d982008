/* 6LoWPAN in 802.15.4 frames, half of them on a PAN that is decoded as 6LoWPAN.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <epan/packet.h>
#include <epan/stat_tap_ui.h>
#include <wiretap/wtap.h>

#include "frames.h"
#include "target.h"

#define DECODED_PAN 0xabcd

const int fuzz_encapsulation = WTAP_ENCAP_IEEE802_15_4_NOFCS;
const char fuzz_statistics[] = "ghc";

const char *const fuzz_preferences[][2] = {
    {"ghc.dialect:auto", "ghc.dialect:ns3"},
    {"ghc.diagnose_plain:FALSE", "ghc.diagnose_plain:TRUE"},
    {"ghc.analyze_savings:FALSE", "ghc.analyze_savings:TRUE"},
    {"6lowpan.context0:fd00::", "6lowpan.context0:2001:db8:0:7::/64"},
    {NULL, NULL},
};

/* Only the plugin is on trial, not the dissectors that a random port would bring in. */
const char *const fuzz_disabled_protocols[] = {"udp", "tcp", "sctp", "zbee_nwk", "lwm", NULL};

/* Every other capture has the verdict, since with it no plain frame is left alone. */
static void
switch_verdict(void)
{
    static stat_data_t listener;

    if (listener.stat_tap_data) {
        remove_tap_listener(&listener);
        listener.stat_tap_data = NULL;
        return;
    }

    stat_tap_table_ui *ui = listener.stat_tap_data = stat_tap_by_name("ghc,verdict");

    ui->stat_tap_init_cb(ui);
    REQUIRE(!register_tap_listener(ui->tap_name, &listener, NULL, 0, NULL, ui->packet_func, NULL,
                                   NULL));
}

void
fuzz_prepare(void)
{
    register_init_routine(switch_verdict);
    dissector_change_uint("wpan.panid", DECODED_PAN, find_dissector("6lowpan"));
}

size_t
fuzz_wrap(unsigned sender, size_t payload_len _U_, uint8_t *headers)
{
    const bool long_source = sender & 4;
    const uint8_t header[] = {0x41,
                              long_source ? 0xd8 : 0x98,
                              0,
                              0xcd,
                              sender & 1 ? 0x11 : 0xab,
                              2,
                              0,
                              sender & 2 ? 3 : 1,
                              0,
                              1,
                              2,
                              3,
                              4,
                              5,
                              6};

    memcpy(headers, header, sizeof header);
    return long_source ? sizeof header : sizeof header - 6;
}
