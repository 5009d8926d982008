# cpack -G DEB and cpack -G TGZ. Both hold the files of a system-wide install under /usr.
#
# SPDX-License-Identifier: GPL-2.0-or-later
set(CPACK_GENERATOR TGZ)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_PACKAGE_CONTACT "The wireshark-ghc maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "A plugin that decodes GHC and the 6CIO option in Wireshark and tshark,\nand ghctool, which decodes and encodes GHC bytecode on the command line.")
set(CPACK_PACKAGE_FILE_NAME
    "${PROJECT_NAME}-${PROJECT_VERSION}-wireshark${WIRESHARK_SERIES}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)

# A plugin loads in one series only, so an upgrade of Wireshark must not leave it behind unnoticed.
string(REPLACE "." ";" series "${WIRESHARK_SERIES}")
list(POP_FRONT series major minor)
math(EXPR next_minor "${minor} + 1")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "wireshark-common (>= ${major}.${minor}~), \
wireshark-common (<< ${major}.${next_minor}~), libglib2.0-0, libc6")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "tshark | wireshark")
set(CPACK_DEBIAN_PACKAGE_RELEASE "wireshark${WIRESHARK_SERIES}")
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

include(CPack)
