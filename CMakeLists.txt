# SPDX-License-Identifier: GPL-2.0-or-later
cmake_minimum_required(VERSION 3.18...3.31)
include(plugins/epan/common/Version.cmake)
project(wireshark-ghc VERSION ${RELEASE_VERSION} LANGUAGES C
        DESCRIPTION "6LoWPAN Generic Header Compression (RFC 7400) for Wireshark")

option(GHC_DEVELOPMENT "Build the tests and treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(GHC_VERSION="${PROJECT_VERSION}")
if(MSVC)
    add_compile_options(/W3)
else()
    add_compile_options(-Wall -Wextra $<$<BOOL:${GHC_DEVELOPMENT}>:-Werror>)
endif()

include(cmake/Dependencies.cmake)
add_subdirectory(plugins/epan/ghc)
add_subdirectory(tools/ghctool)
include(cmake/Install.cmake)
include(cmake/Package.cmake)

if(GHC_DEVELOPMENT)
    enable_testing()
    add_subdirectory(test)
    add_subdirectory(tools/benchmarks)
endif()
