# Notes what each install adds, for Uninstall.cmake. CMake's own manifest has no folders, knows only
# the last install, and is overwritten by cpack, which is not in script mode. Each note is a new file,
# since root and a user may both install from one build folder.
#
# SPDX-License-Identifier: GPL-2.0-or-later

function(write_note kind)
    if(CMAKE_SCRIPT_MODE_FILE AND ARGN)
        string(RANDOM LENGTH 16 name)
        list(JOIN ARGN "\n" lines)
        file(WRITE "${notes_folder}/${name}.${kind}" "${lines}\n")
    endif()
endfunction()

function(note_missing_folders folders)
    foreach(folder IN LISTS folders)
        get_filename_component(folder "${folder}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
        get_filename_component(folder "$ENV{DESTDIR}${folder}" ABSOLUTE)
        while(NOT EXISTS "${folder}")
            list(APPEND missing "${folder}")
            get_filename_component(folder "${folder}" DIRECTORY)
        endwhile()
    endforeach()
    write_note(folders ${missing})
endfunction()

# The files that were installed since the last call.
function(note_installed_files component)
    set(files ${CMAKE_INSTALL_MANIFEST_FILES})
    list(REMOVE_ITEM files "" ${noted_files})
    set(noted_files ${CMAKE_INSTALL_MANIFEST_FILES} PARENT_SCOPE)
    get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
    write_note(files "DESTDIR=$ENV{DESTDIR}" "${prefix}" ${component} ${files})
endfunction()
