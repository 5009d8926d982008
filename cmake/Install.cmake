# Installing. Each plugin is a component with its command and its manual, and so is the codec.
#
# SPDX-License-Identifier: GPL-2.0-or-later
include(GNUInstallDirs)

# Wireshark looks in one system folder, whatever the prefix. Under any other prefix a plugin goes
# where ~/.local makes it the personal folder. "cmake --install --prefix" decides this late.
get_filename_component(series_folder "${WIRESHARK_PLUGIN_DIR}" NAME)
install(CODE "
    set(plugin_folder \"\${CMAKE_INSTALL_PREFIX}/lib/wireshark/plugins/${series_folder}/epan\")
    if(WIN32 OR CMAKE_INSTALL_PREFIX MATCHES \"^/usr(/local)?/?$\")
        set(plugin_folder \"${WIRESHARK_PLUGIN_DIR}/epan\")
    endif()" ALL_COMPONENTS)

set(documents "${CMAKE_INSTALL_DATAROOTDIR}/doc")
set(folders "${CMAKE_INSTALL_BINDIR}" "${CMAKE_INSTALL_MANDIR}/man1" "${CMAKE_INSTALL_INCLUDEDIR}"
    "${CMAKE_INSTALL_LIBDIR}/cmake/ghc-codec" "${CMAKE_INSTALL_LIBDIR}/pkgconfig"
    "${CMAKE_INSTALL_DATADIR}/${PROJECT_NAME}/profiles/GHC" "${CMAKE_INSTALL_DOCDIR}/docs"
    "${documents}/wireshark-ccnx" "${documents}/wireshark-roger")
install(CODE "
    set(build_folder \"${PROJECT_BINARY_DIR}\")
    include(\"${CMAKE_CURRENT_LIST_DIR}/Manifest.cmake\")
    note_missing_folders(\"${folders};\${plugin_folder}\")" ALL_COMPONENTS)

function(install_component plugin command)
    install(CODE "
        file(INSTALL \"$<TARGET_FILE:${plugin}>\" DESTINATION \"\${plugin_folder}\" TYPE FILE)
        if(CMAKE_INSTALL_DO_STRIP)
            execute_process(COMMAND \"${CMAKE_STRIP}\"
                            \"\$ENV{DESTDIR}\${plugin_folder}/$<TARGET_FILE_NAME:${plugin}>\")
        endif()" COMPONENT ${plugin})
    install(TARGETS ${command} COMPONENT ${plugin})
    install(FILES commands/${command}/${command}.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1"
            COMPONENT ${plugin})
endfunction()

install_component(ghc ghctool)
install(DIRECTORY profiles DESTINATION "${CMAKE_INSTALL_DATADIR}/${PROJECT_NAME}" COMPONENT ghc)
install(FILES README.md COPYING TYPE DOC COMPONENT ghc)
install(DIRECTORY docs TYPE DOC COMPONENT ghc)

install_component(ccnx ccnxztool)
install(FILES docs/ccnx.md DESTINATION "${documents}/wireshark-ccnx" COMPONENT ccnx)

install_component(roger rogertool)
install(FILES docs/roger.md DESTINATION "${documents}/wireshark-roger" COMPONENT roger)

# It has its own rules, since it also builds alone.
add_subdirectory(plugins/epan/ghc/codec)

install(CODE "note_installed_files()" ALL_COMPONENTS)
add_custom_target(uninstall COMMAND "${CMAKE_COMMAND}" -P "${CMAKE_CURRENT_LIST_DIR}/Uninstall.cmake")
