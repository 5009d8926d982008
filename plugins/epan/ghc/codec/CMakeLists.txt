# The codec as a library. This folder also builds by itself, without Wireshark or GLib.
#
# SPDX-License-Identifier: GPL-2.0-or-later
cmake_minimum_required(VERSION 3.18...3.31)
include(../../common/Version.cmake)
project(ghc-codec VERSION ${RELEASE_VERSION} LANGUAGES C)
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()

add_library(ghc_codec STATIC decode.c describe.c dictionary.c encode.c)
add_library(ghc::codec ALIAS ghc_codec)
set_target_properties(ghc_codec PROPERTIES EXPORT_NAME codec C_STANDARD 11)
target_include_directories(ghc_codec INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>"
                                               "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")

# Paths are relative to the file, since "cmake --install --prefix" chooses the prefix late.
file(RELATIVE_PATH headers "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(WRITE "${PROJECT_BINARY_DIR}/ghc-codec.pc" "Name: ghc-codec
Description: The bytecode of 6LoWPAN Generic Header Compression (RFC 7400)
Version: ${PROJECT_VERSION}
Cflags: -I\${pcfiledir}/${headers}
Libs: -L\${pcfiledir}/.. -lghc_codec
")
write_basic_package_version_file(ghc-codec-config-version.cmake COMPATIBILITY SameMajorVersion)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME codec)
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/ghc-codec")
install(TARGETS ghc_codec EXPORT ghc-codec-config)
install(EXPORT ghc-codec-config NAMESPACE ghc:: DESTINATION "${package}")
install(FILES ghc_codec.h TYPE INCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/ghc-codec-config-version.cmake" DESTINATION "${package}")
install(FILES "${PROJECT_BINARY_DIR}/ghc-codec.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
