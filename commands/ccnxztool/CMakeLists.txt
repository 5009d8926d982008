# SPDX-License-Identifier: GPL-2.0-or-later
add_command(ccnxztool ccnx)

# These parts of the plugin need only wsutil.
set(plugin "${PROJECT_SOURCE_DIR}/plugins/epan/ccnx")
target_sources(ccnxztool PRIVATE "${plugin}/decompress/unpack.c"
               "${plugin}/decompress/find-packet.c" "${plugin}/state/dictionaries.c")
