# SPDX-License-Identifier: GPL-2.0-or-later

# Neither library knows Wireshark or GLib.
add_library(ghc_codec STATIC codec/decode.c codec/describe.c codec/dictionary.c codec/encode.c)
target_include_directories(ghc_codec INTERFACE codec)

add_library(ghc_wire STATIC wire/iphc.c wire/ipv6.c wire/nd.c wire/skim.c)
target_include_directories(ghc_wire INTERFACE wire)
target_link_libraries(ghc_wire PUBLIC ghc_codec)

add_library(ghc MODULE
    decompress/bytecode.c
    decompress/checksum.c
    state/contexts.c
    host/datagram-source.c
    decompress/decompress.c
    diagnosis/dialect.c
    hooks/icmpv6-hook.c
    hooks/dissect-frame.c
    state/link-addresses.c
    state/tap.c
    diagnosis/fcs.c
    state/expert-items.c
    hooks/routes.c
    host/originals.c
    tree/header-tree.c
    tree/packet-tree.c
    state/neighbors.c
    decompress/nhc.c
    packet-6cio.c
    packet-ghc.c
    fragments/pending.c
    plugin.c
    decompress/reading.c
    fragments/reassembly.c
    tree/savings.c
    tree/statistics.c
    tree/step-tree.c
    host/lowpan-dissector.c
    hooks/undecoded-routes.c)
target_include_directories(ghc PRIVATE . ..)
target_link_libraries(ghc PRIVATE ghc_wire wireshark_api)

# The layout of a plugin folder, so that WIRESHARK_PLUGIN_DIR can point at the build.
set_target_properties(ghc PROPERTIES
    PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/run/plugins/${WIRESHARK_SERIES}/epan")
