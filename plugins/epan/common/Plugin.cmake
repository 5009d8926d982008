# add_epan_plugin(NAME LAYER...) builds the plugin in the current folder from the sources of that
# folder and of its layers. It works in this project, and inside Wireshark's source tree.
#
# SPDX-License-Identifier: GPL-2.0-or-later
include("${CMAKE_CURRENT_LIST_DIR}/Version.cmake")
set(COMMON_FOLDER "${CMAKE_CURRENT_LIST_DIR}")

function(find_layer_sources result)
    list(TRANSFORM ARGN APPEND "/*.c" OUTPUT_VARIABLE patterns)
    file(GLOB files RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS ${patterns})
    set(${result} ${files} PARENT_SCOPE)
endfunction()

macro(add_plugin_in_wireshark name)
    include(WiresharkPlugin)
    string(REPLACE "." ";" version "${RELEASE_VERSION}")
    set_module_info(${name} ${version} 0)
    set(PLUGIN_FILES plugin.c ${sources} ${plain_sources})
    set_source_files_properties(${PLUGIN_FILES} PROPERTIES COMPILE_FLAGS "${WERROR_COMMON_FLAGS}")
    register_plugin_files(plugin.c plugin packet-${name}.c)
    add_wireshark_plugin_library(${name} epan)
    target_include_directories(${name} PRIVATE ..)
    target_link_libraries(${name} epan wiretap)
    install_plugin(${name} epan)
    checkapi(NAME ${name} SWITCHES --group dissectors-prohibited --group dissectors-restricted
             SOURCES ${sources} ${plain_sources})
endmacro()

# NAME_plain holds the layers that know neither Wireshark nor GLib, for the commands and the fuzzers.
macro(add_plugin_by_itself name)
    add_library(${name}_plain STATIC ${plain_sources})
    target_include_directories(${name}_plain INTERFACE . codec wire)

    add_library(${name}_objects OBJECT ${sources} "${COMMON_FOLDER}/plugin.c")
    target_include_directories(${name}_objects PRIVATE ..)
    target_link_libraries(${name}_objects PUBLIC ${name}_plain wireshark_api wiretap_api)
    target_compile_definitions(${name}_objects PRIVATE
        PLUGIN_VERSION="${RELEASE_VERSION}"
        PLUGIN_REGISTER=proto_register_${name}
        PLUGIN_HANDOFF=proto_reg_handoff_${name})

    # The layout of a plugin folder, so that WIRESHARK_PLUGIN_DIR can point at the build.
    add_library(${name} MODULE)
    target_link_libraries(${name} PRIVATE ${name}_objects)
    set_target_properties(${name} PROPERTIES
        PREFIX ""
        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/run/plugins/${WIRESHARK_SERIES}/epan")
endmacro()

macro(add_epan_plugin name)
    find_layer_sources(sources . ${ARGN})
    find_layer_sources(plain_sources codec wire)
    if(NOT TARGET wireshark_api)
        add_plugin_in_wireshark(${name})
    else()
        add_plugin_by_itself(${name})
    endif()
endmacro()
