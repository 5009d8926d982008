# Defines the targets glib, wireshark_api and wiretap_api, WIRESHARK_SERIES (such as 4.0), and
# WIRESHARK_PLUGIN_DIR, the system's plugin folder for that series.
#
# SPDX-License-Identifier: GPL-2.0-or-later
add_library(glib INTERFACE)
add_library(wireshark_api INTERFACE)
add_library(wiretap_api INTERFACE)
find_package(PkgConfig QUIET)

if(PKG_CONFIG_FOUND)
    pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0)
    target_link_libraries(glib INTERFACE PkgConfig::GLIB)
    set(WIRESHARK_IMPORTS PkgConfig::GLIB)
else()
    find_path(GLIB_INCLUDE_DIR glib.h PATH_SUFFIXES glib-2.0 REQUIRED)
    find_path(GLIB_CONFIG_DIR glibconfig.h PATH_SUFFIXES lib/glib-2.0/include REQUIRED)
    find_library(GLIB_LIBRARY glib-2.0 REQUIRED)
    target_include_directories(glib SYSTEM INTERFACE "${GLIB_INCLUDE_DIR}" "${GLIB_CONFIG_DIR}")
    target_link_libraries(glib INTERFACE "${GLIB_LIBRARY}")
endif()

find_package(Wireshark CONFIG QUIET)
if(Wireshark_FOUND)
    target_link_libraries(wireshark_api INTERFACE epan wsutil glib)
    target_link_libraries(wiretap_api INTERFACE wiretap wsutil glib)
    list(APPEND WIRESHARK_IMPORTS wiretap wsutil)
    set(WIRESHARK_VERSION "${Wireshark_VERSION}")
    get_filename_component(WIRESHARK_PLUGIN_DIR "${Wireshark_PLUGIN_INSTALL_DIR}" ABSOLUTE
                           BASE_DIR "${Wireshark_INSTALL_PREFIX}")
else()
    find_package(PkgConfig REQUIRED)
    # A cached answer would outlive an upgrade of Wireshark.
    unset(WIRESHARK_FOUND CACHE)
    pkg_check_modules(WIRESHARK REQUIRED QUIET IMPORTED_TARGET wireshark>=4.0)
    pkg_get_variable(WIRESHARK_PLUGIN_DIR wireshark plugindir)
    target_link_libraries(wireshark_api INTERFACE PkgConfig::WIRESHARK)
    list(APPEND WIRESHARK_IMPORTS PkgConfig::WIRESHARK)
    # The commands do without libwireshark, which is slow to load.
    target_include_directories(wiretap_api SYSTEM INTERFACE ${WIRESHARK_INCLUDE_DIRS})
    target_link_directories(wiretap_api INTERFACE ${WIRESHARK_LIBRARY_DIRS})
    target_link_libraries(wiretap_api INTERFACE wiretap wsutil glib)
endif()
string(REGEX MATCH "^[0-9]+\\.[0-9]+" WIRESHARK_SERIES "${WIRESHARK_VERSION}")
include("${PROJECT_SOURCE_DIR}/plugins/epan/common/Features.cmake")

set(newest_tested 4.6)
if(WIRESHARK_SERIES VERSION_GREATER newest_tested)
    message(WARNING "Wireshark ${WIRESHARK_VERSION} is newer than ${newest_tested}, the newest that "
                    "this project was tested with. The GHC plugin is built first, so it can be "
                    "installed even if a later part fails to build.")
endif()
