# SPDX-License-Identifier: GPL-2.0-or-later
include(../common/Plugin.cmake)
add_epan_plugin(ccnx hooks tree decompress state)
