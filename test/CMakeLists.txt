# SPDX-License-Identifier: GPL-2.0-or-later
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

foreach(subject decode encode)
    add_executable(test_${subject} unit/test_${subject}.c)
    target_link_libraries(test_${subject} PRIVATE ghc_plain PkgConfig::CMOCKA)
    add_test(NAME ${subject} COMMAND test_${subject})
endforeach()

# tools/fuzz builds these, with clang.
function(add_fuzz_target name sources)
    list(TRANSFORM sources REPLACE "(.+)" "fuzz/\\1.c")
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

foreach(parser bytecode nd skim)
    add_fuzz_target(${parser} ${parser} ghc_plain)
endforeach()
add_fuzz_target(ccnxz ccnxz ccnx_plain)
add_fuzz_target(roger roger roger_plain)

# These have a plugin's sources built in, so that their coverage guides the fuzzer.
add_fuzz_target(ghc_frames "frames;ghc-frames" ghc_objects)
add_fuzz_target(ccnx_frames "frames;internet;ccnx-frames" ccnx_objects)
add_fuzz_target(roger_frames "frames;internet;roger-frames" roger_objects)
