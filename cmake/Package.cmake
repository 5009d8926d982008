# cpack -G DEB makes a package of each plugin, and cpack -G TGZ one archive of everything. Both hold
# the files of a system-wide install under /usr.
#
# SPDX-License-Identifier: GPL-2.0-or-later
set(CPACK_GENERATOR TGZ)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The wireshark-ghc maintainers <wireshark-ghc@example.org>" CACHE STRING
    "The Maintainer field of the Debian packages; the default address is a placeholder")
set(CPACK_PACKAGE_FILE_NAME
    "${PROJECT_NAME}-${PROJECT_VERSION}-wireshark${WIRESHARK_SERIES}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)

# A plugin loads in one series only, so an upgrade of Wireshark must not leave it behind unnoticed.
# tshark comes first, or else apt would follow wireshark-common's recommendation of the window.
string(REPLACE "." ";" series "${WIRESHARK_SERIES}")
list(POP_FRONT series major minor)
math(EXPR next_minor "${minor} + 1")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "tshark, wireshark-common (>= ${major}.${minor}~), \
wireshark-common (<< ${major}.${next_minor}~), libglib2.0-0, libc6")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS wireshark)
set(CPACK_DEBIAN_PACKAGE_RELEASE "wireshark${WIRESHARK_SERIES}")
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL ghc ccnx roger)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/DebianPolicy.cmake")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "")

function(describe_package plugin summary)
    string(TOUPPER ${plugin} name)
    list(JOIN ARGN "\n" text)
    set(CPACK_DEBIAN_${name}_PACKAGE_NAME wireshark-${plugin} PARENT_SCOPE)
    set(CPACK_DEBIAN_${name}_DESCRIPTION "${summary}\n${text}" PARENT_SCOPE)
endfunction()

describe_package(ghc "6LoWPAN Generic Header Compression (RFC 7400) for Wireshark"
    "This plugin decodes GHC and the 6CIO option in Wireshark and tshark, and"
    "names what a sender got wrong. The command ghctool decodes and encodes"
    "bytecode, and checks other codecs.")
describe_package(ccnx "CCNx 1.0 and its header compression for Wireshark"
    "This plugin decodes CCNx (RFC 8609), plain and compressed, in Wireshark and"
    "tshark. The command ccnxztool compresses and expands captures.")
describe_package(roger "ROGER message compression for Wireshark"
    "This plugin decodes ROGER (draft-hannu-rohc-roger-01), which compresses SIP"
    "and other text protocols. The command rogertool compresses and expands"
    "captures.")

include(CPack)
