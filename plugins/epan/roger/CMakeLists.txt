# SPDX-License-Identifier: GPL-2.0-or-later
include(../common/Plugin.cmake)
add_epan_plugin(roger tree diagnosis state)
