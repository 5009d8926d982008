# Removes what the last install from this build folder put in place. It honors DESTDIR.
#
# SPDX-License-Identifier: GPL-2.0-or-later
if(NOT EXISTS "${CMAKE_CURRENT_BINARY_DIR}/installed.txt")
    message(FATAL_ERROR "Nothing was installed from this build folder.")
endif()
file(STRINGS installed.txt files ENCODING UTF-8)
foreach(file IN LISTS files)
    message(STATUS "Removing: $ENV{DESTDIR}${file}")
    file(REMOVE "$ENV{DESTDIR}${file}")
    if(EXISTS "$ENV{DESTDIR}${file}")
        message(FATAL_ERROR "It could not be removed.")
    endif()
endforeach()

# Only the folders that an install made, and only if nothing else has moved in.
if(EXISTS "${CMAKE_CURRENT_BINARY_DIR}/installed-folders.txt")
    file(STRINGS installed-folders.txt folders ENCODING UTF-8)
    list(SORT folders ORDER DESCENDING)
    foreach(folder IN LISTS folders)
        execute_process(COMMAND rmdir "${folder}" ERROR_QUIET)
    endforeach()
endif()
