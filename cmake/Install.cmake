# Installing and uninstalling.
#
# SPDX-License-Identifier: GPL-2.0-or-later
include(GNUInstallDirs)

# Wireshark looks in one system folder, whatever the prefix. Under any other prefix the plugin goes
# where ~/.local makes it the personal folder. "cmake --install --prefix" decides this late.
get_filename_component(series_folder "${WIRESHARK_PLUGIN_DIR}" NAME)
install(CODE "
    set(folder \"\${CMAKE_INSTALL_PREFIX}/lib/wireshark/plugins/${series_folder}\")
    if(WIN32 OR CMAKE_INSTALL_PREFIX MATCHES \"^/usr(/local)?/?$\")
        set(folder \"${WIRESHARK_PLUGIN_DIR}\")
    endif()
    file(INSTALL \"$<TARGET_FILE:ghc>\" DESTINATION \"\${folder}/epan\" TYPE FILE)")

install(TARGETS ghctool)
install(FILES tools/ghctool/ghctool.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(DIRECTORY profiles DESTINATION "${CMAKE_INSTALL_DATADIR}/${PROJECT_NAME}")
install(FILES README.md COPYING TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# CMake's own manifest will not do for uninstalling: cpack, which is not in script mode, overwrites
# it with paths under /usr that may belong to a package.
install(CODE "
    if(CMAKE_SCRIPT_MODE_FILE)
        list(JOIN CMAKE_INSTALL_MANIFEST_FILES \"\\n\" files)
        file(WRITE \"${PROJECT_BINARY_DIR}/installed.txt\" \"\${files}\")
    endif()")
add_custom_target(uninstall COMMAND "${CMAKE_COMMAND}" -P "${CMAKE_CURRENT_LIST_DIR}/Uninstall.cmake")
