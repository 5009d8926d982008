# SPDX-License-Identifier: GPL-2.0-or-later
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

foreach(subject decode encode)
    add_executable(test_${subject} unit/test_${subject}.c)
    target_link_libraries(test_${subject} PRIVATE ghc_plain PkgConfig::CMOCKA)
    add_test(NAME ${subject} COMMAND test_${subject})
endforeach()

# tools/fuzz builds these, with clang.
foreach(parser bytecode nd skim)
    add_executable(fuzz_${parser} EXCLUDE_FROM_ALL fuzz/${parser}.c)
    target_link_libraries(fuzz_${parser} PRIVATE ghc_plain)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
endforeach()

# These have a plugin's sources built in, so that their coverage guides the fuzzer.
foreach(plugin ghc)
    add_executable(fuzz_${plugin}_frames EXCLUDE_FROM_ALL fuzz/frames.c fuzz/${plugin}-frames.c)
    target_link_libraries(fuzz_${plugin}_frames PRIVATE ${plugin}_objects wiretap)
    target_link_options(fuzz_${plugin}_frames PRIVATE -fsanitize=fuzzer)
endforeach()
