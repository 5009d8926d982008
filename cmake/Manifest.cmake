# Notes what an install adds, for Uninstall.cmake. CMake's own manifest has no folders, and cpack
# overwrites it with paths under /usr that may belong to a package. cpack is not in script mode.
#
# SPDX-License-Identifier: GPL-2.0-or-later

# The list grows from one install to the next, since the second finds the folders of the first.
function(note_missing_folders folders)
    foreach(folder IN LISTS folders)
        get_filename_component(folder "${folder}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
        get_filename_component(folder "$ENV{DESTDIR}${folder}" ABSOLUTE)
        while(CMAKE_SCRIPT_MODE_FILE AND NOT EXISTS "${folder}")
            file(APPEND "${build_folder}/installed-folders.txt" "${folder}\n")
            get_filename_component(folder "${folder}" DIRECTORY)
        endwhile()
    endforeach()
endfunction()

function(note_installed_files)
    if(CMAKE_SCRIPT_MODE_FILE)
        list(JOIN CMAKE_INSTALL_MANIFEST_FILES "\n" files)
        file(WRITE "${build_folder}/installed.txt" "${files}")
    endif()
endfunction()
