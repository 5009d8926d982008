/* CCNx, plain and compressed, over UDP and TCP.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <epan/packet.h>

#include "frames.h"

const char fuzz_statistics[] = "ccnxz";

const char *const fuzz_preferences[][2] = {
    {"ccnxz.slide_table:FALSE", "ccnxz.slide_table:TRUE"},
    {"ccnxz.manifests:TRUE", "ccnxz.manifests:FALSE"},
    {"ccnx.numbers:rfc8609", "ccnx.numbers:2015"},
    {"ccnx.desegment:TRUE", "ccnx.desegment:FALSE"},
    {NULL, NULL},
};

const char *const fuzz_disabled_protocols[] = {NULL};

void
fuzz_prepare(void)
{
    static const char *const tables[] = {"udp.port", "tcp.port"};

    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        dissector_change_uint(tables[i], FUZZ_PORT,
                              dissector_get_uint_handle(find_dissector_table(tables[i]), 9695));
}
