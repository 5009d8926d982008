# SPDX-License-Identifier: GPL-2.0-or-later
include(../common/Plugin.cmake)
add_epan_plugin(ghc hooks verdict fragments tree diagnosis decompress state host)
