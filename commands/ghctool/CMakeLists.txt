# SPDX-License-Identifier: GPL-2.0-or-later
add_command(ghctool ghc)

# The profile GHC as strings, since --profile must work wherever the command is installed.
file(GLOB profile_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/profiles/GHC/*")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${profile_files})
set(table "static const char *const profile_files[][2] = {\n")
foreach(path IN LISTS profile_files)
    get_filename_component(name "${path}" NAME)
    file(READ "${path}" bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND table "    {\"${name}\", \"${bytes}\"},\n")
endforeach()
file(GENERATE OUTPUT generated/profile-files.h CONTENT "${table}};\n")
target_include_directories(ghctool SYSTEM PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
