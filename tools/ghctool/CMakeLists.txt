# SPDX-License-Identifier: GPL-2.0-or-later
add_executable(ghctool commands.c hex.c main.c)
target_link_libraries(ghctool PRIVATE ghc_plain glib $<$<PLATFORM_ID:Windows>:ws2_32>)
set_target_properties(ghctool PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/run")
