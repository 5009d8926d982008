# Finds out what Wiretap's header offers, for wiretap-versions.h. A development version of Wireshark
# changes it without changing its number.
#
# SPDX-License-Identifier: GPL-2.0-or-later
include(CheckCSourceCompiles)

function(test_wiretap_feature name statement)
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    set(CMAKE_REQUIRED_LIBRARIES ${WIRESHARK_IMPORTS})
    set(CMAKE_REQUIRED_INCLUDES ${GLIB_INCLUDE_DIR} ${GLIB_CONFIG_DIR})
    set(CMAKE_REQUIRED_QUIET ON)
    # A cached answer would outlive an upgrade of Wireshark.
    unset(${name} CACHE)
    check_c_source_compiles("#include <wiretap/wtap.h>\nvoid probe(void) { ${statement}; }" ${name})
    if(${name})
        target_compile_definitions(wiretap_api INTERFACE ${name})
    endif()
endfunction()

test_wiretap_feature(HAVE_WTAP_INIT_WITH_PREFIX "wtap_init(0, 0, 0, 0)")
test_wiretap_feature(HAVE_WTAP_OPEN_WITH_PREFIX "wtap_open_offline(0, 0, 0, 0, 0, 0)")
test_wiretap_feature(HAVE_WS_FILE_UNCOMPRESSED "(void)WS_FILE_UNCOMPRESSED")
