/* Registers the protocol and its parts. hooks/dissect-frame.c is the place to start reading.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "packet-ghc.h"

#include <epan/packet.h>
#include <epan/prefs.h>

#include "decompress/nhc.h"
#include "diagnosis/diagnose.h"
#include "diagnosis/dialect.h"
#include "diagnosis/fcs.h"
#include "fragments/reassembly.h"
#include "hooks/dissect-frame.h"
#include "hooks/plain-packet.h"
#include "hooks/routes.h"
#include "hooks/undecoded-routes.h"
#include "host/originals.h"
#include "packet-6cio.h"
#include "state/contexts.h"
#include "state/neighbors.h"
#include "state/tap.h"
#include "tree/findings.h"
#include "tree/fragment-tree.h"
#include "tree/header-tree.h"
#include "tree/packet-tree.h"
#include "tree/savings.h"
#include "tree/statistics.h"
#include "tree/step-tree.h"
#include "verdict/reports.h"
#include "verdict/sighting.h"

static int proto_ghc;

void
proto_register_ghc(void)
{
    proto_ghc = proto_register_protocol("6LoWPAN Generic Header Compression", "GHC", "ghc");

    module_t *preferences = prefs_register_protocol(proto_ghc, NULL);

    ghc_dialect_register(preferences);
    ghc_diagnosis_register(preferences);
    ghc_plain_packet_register();
    ghc_savings_register(proto_ghc, preferences);
    ghc_expert_items_register(proto_ghc, ghc_6cio_register());
    ghc_cause_names_register(proto_ghc);
    ghc_findings_register(proto_ghc);
    ghc_tap_register();
    ghc_verdict_table_register();
    ghc_verdict_json_register();
    ghc_verdict_window_register();
    ghc_nhc_register(proto_ghc);
    ghc_packet_tree_register(proto_ghc);
    ghc_header_tree_register(proto_ghc);
    ghc_step_tree_register(proto_ghc, preferences);
    ghc_neighbors_register(proto_ghc);
    ghc_fragment_tree_register();
    ghc_reassembly_register();
    ghc_undecoded_routes_register(proto_ghc);
    ghc_originals_register(proto_ghc);
    ghc_routes_register();
}

void
proto_reg_handoff_ghc(void)
{
    ghc_endpoints_handoff();
    ghc_contexts_handoff();
    ghc_fcs_handoff();
    ghc_sighting_handoff(proto_ghc);
    ghc_fragment_tree_handoff();
    ghc_packet_tree_handoff();
    ghc_dissect_handoff(proto_ghc);
    ghc_routes_handoff();
    ghc_statistics_handoff();
}
