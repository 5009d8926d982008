# SPDX-License-Identifier: GPL-2.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(command_support STATIC ${sources})
target_include_directories(command_support PUBLIC . "${PROJECT_SOURCE_DIR}/plugins/epan")
target_link_libraries(command_support PUBLIC wiretap_api)

# add_command(NAME PLUGIN) builds a command from the sources of the current folder.
function(add_command name plugin)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
    add_executable(${name} ${sources})
    target_include_directories(${name} PRIVATE .)
    target_link_libraries(${name} PRIVATE ${plugin}_plain command_support)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/run")
endfunction()
