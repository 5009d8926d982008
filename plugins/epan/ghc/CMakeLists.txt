# SPDX-License-Identifier: GPL-2.0-or-later

# Neither library knows Wireshark or GLib.
add_library(ghc_codec STATIC codec/decode.c codec/describe.c codec/dictionary.c codec/encode.c)
target_include_directories(ghc_codec INTERFACE codec)

add_library(ghc_wire STATIC wire/iphc.c wire/ipv6.c wire/lorh.c wire/nd.c wire/skim.c)
target_include_directories(ghc_wire INTERFACE wire)
target_link_libraries(ghc_wire PUBLIC ghc_codec)

file(GLOB sources CONFIGURE_DEPENDS
    *.c decompress/*.c diagnosis/*.c fragments/*.c hooks/*.c host/*.c state/*.c tree/*.c)
add_library(ghc MODULE ${sources})
target_include_directories(ghc PRIVATE . ..)
target_link_libraries(ghc PRIVATE ghc_wire wireshark_api)

# The layout of a plugin folder, so that WIRESHARK_PLUGIN_DIR can point at the build.
set_target_properties(ghc PROPERTIES
    PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/run/plugins/${WIRESHARK_SERIES}/epan")
