# SPDX-License-Identifier: GPL-2.0-or-later

# tools/benchmark builds this, and installs LZ4 for it.
add_executable(benchmark_codec EXCLUDE_FROM_ALL codec.c)
target_link_libraries(benchmark_codec PRIVATE ghc_plain glib lz4)
