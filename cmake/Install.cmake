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
    "${CMAKE_INSTALL_DOCDIR}/test/captures" "${documents}/wireshark-ccnx/test/captures"
    "${documents}/wireshark-roger/test/captures")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/installed")
install(CODE "
    set(notes_folder \"${PROJECT_BINARY_DIR}/installed\")
    include(\"${CMAKE_CURRENT_LIST_DIR}/Manifest.cmake\")
    note_missing_folders(\"${folders};\${plugin_folder}\")" ALL_COMPONENTS)

# A part that failed to build is left out, unless it is the GHC plugin.
function(install_component plugin command)
    install(CODE "
        file(INSTALL \"$<TARGET_FILE:${plugin}>\" DESTINATION \"\${plugin_folder}\" TYPE FILE
             ${ARGN})
        if(CMAKE_INSTALL_DO_STRIP)
            execute_process(COMMAND \"${CMAKE_STRIP}\"
                            \"\$ENV{DESTDIR}\${plugin_folder}/$<TARGET_FILE_NAME:${plugin}>\")
        endif()" COMPONENT ${plugin})
    install(TARGETS ${command} COMPONENT ${plugin} OPTIONAL)
    install(FILES commands/${command}/${command}.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1"
            COMPONENT ${plugin})
    install(CODE "note_installed_files(${plugin})" COMPONENT ${plugin})
endfunction()

# The captures lie beside the manual as they do here, so that its commands work from that folder.
install(DIRECTORY profiles DESTINATION "${CMAKE_INSTALL_DATADIR}/${PROJECT_NAME}" COMPONENT ghc)
install(FILES README.md COPYING TYPE DOC COMPONENT ghc)
install(DIRECTORY docs TYPE DOC COMPONENT ghc)
file(GLOB captures test/captures/*.pcap)
install(FILES ${captures} DESTINATION "${CMAKE_INSTALL_DOCDIR}/test/captures" COMPONENT ghc)
install_component(ghc ghctool)

foreach(plugin ccnx roger)
    install(FILES docs/${plugin}.md DESTINATION "${documents}/wireshark-${plugin}"
            COMPONENT ${plugin})
    install(FILES test/captures/${plugin}-example.pcap
            DESTINATION "${documents}/wireshark-${plugin}/test/captures" COMPONENT ${plugin})
endforeach()
install_component(ccnx ccnxztool OPTIONAL)
install_component(roger rogertool OPTIONAL)

# It has its own rules, since it also builds alone.
add_subdirectory(plugins/epan/ghc/codec)
install(CODE "note_installed_files(codec)" COMPONENT codec)

configure_file("${CMAKE_CURRENT_LIST_DIR}/Uninstall.cmake" uninstall.cmake COPYONLY)
add_custom_target(uninstall COMMAND "${CMAKE_COMMAND}" -P uninstall.cmake)
