/* ROGER over UDP.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <epan/packet.h>

#include "frames.h"

const char fuzz_statistics[] = "";

/* Wireshark reads a capture anew when a preference changes, so these must stay as they are. */
const char *const fuzz_preferences[][2] = {{NULL, NULL}};

/* Only the plugin is on trial. */
const char *const fuzz_disabled_protocols[] = {"sip", "rtsp", "http", "tcp", NULL};

void
fuzz_prepare(void)
{
    dissector_change_uint("udp.port", FUZZ_PORT, find_dissector("roger"));
}
