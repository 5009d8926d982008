/* CCNx 1.0 (RFC 8609), and the header compression of Marc Mosko's slides "Robust Header
 * Compression for CCNx 1.0", draft 3.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "packet-ccnx.h"

#include "hooks/dissect-packet.h"
#include "hooks/transports.h"
#include "state/links.h"
#include "state/pairing.h"
#include "tree/code-tree.h"
#include "tree/exchange-tree.h"
#include "tree/packet-tree.h"
#include "tree/pairing-tree.h"
#include "tree/schema.h"
#include "tree/statistics.h"
#include "tree/tlv-tree.h"
#include "tree/types.h"
#include "tree/value-tree.h"

void
proto_register_ccnx(void)
{
    const int proto_ccnx =
        proto_register_protocol("Content-Centric Networking 1.0", "CCNx", "ccnx");
    const int proto_ccnxz = proto_register_protocol("CCNx Header Compression", "CCNxZ", "ccnxz");
    module_t *preferences = prefs_register_protocol(proto_ccnx, NULL);

    ccnx_expert_items_register(proto_ccnx, proto_ccnxz);
    ccnx_links_register(proto_ccnx);
    ccnx_pairing_register();
    ccnx_schema_register(preferences);
    ccnx_rfc_types_register(proto_ccnx);
    ccnx_probe_types_register(proto_ccnx);
    ccnx_cefore_types_register(proto_ccnx);
    ccnx_value_tree_register(proto_ccnx);
    ccnx_pairing_tree_register(proto_ccnx);
    ccnx_tlv_tree_register(proto_ccnx);
    ccnx_packet_tree_register(proto_ccnx);
    ccnxz_code_tree_register(proto_ccnxz);
    ccnxz_exchange_tree_register(proto_ccnxz);
    ccnxz_statistics_register();
    ccnx_dissect_register(proto_ccnx, proto_ccnxz, prefs_register_protocol(proto_ccnxz, NULL));
    ccnx_transports_register(proto_ccnx, proto_ccnxz, preferences);
}

void
proto_reg_handoff_ccnx(void)
{
    ccnx_transports_handoff();
    ccnxz_statistics_handoff();
}
