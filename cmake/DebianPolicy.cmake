# cpack runs this on the staged files. Debian wants a copyright file and a changelog in each package,
# and compressed man pages.
#
# SPDX-License-Identifier: GPL-2.0-or-later
if(NOT CPACK_GENERATOR STREQUAL "DEB")
    return()
endif()

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
foreach(plugin IN LISTS CPACK_COMPONENTS_ALL)
    set(root "${CPACK_TEMPORARY_DIRECTORY}/${plugin}")
    set(documents "${root}/usr/share/doc/wireshark-${plugin}")
    file(WRITE "${documents}/copyright"
"Format: https://www.debian.org/doc/packaging-manuals/copyright-format/1.0/
Upstream-Name: ${CPACK_PACKAGE_NAME}

Files: *
Copyright: 2026 The wireshark-ghc maintainers
License: GPL-2+
 On Debian, the text of the licence is in /usr/share/common-licenses/GPL-2.
")
    file(WRITE "${documents}/changelog.Debian"
"wireshark-${plugin} (${CPACK_PACKAGE_VERSION}-${CPACK_DEBIAN_PACKAGE_RELEASE}) unstable; urgency=medium

  * Release ${CPACK_PACKAGE_VERSION}.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
    file(GLOB pages "${root}/usr/share/man/man1/*.1")
    execute_process(COMMAND gzip -9n "${documents}/changelog.Debian" ${pages}
                    COMMAND_ERROR_IS_FATAL ANY)
    # The user's umask must not decide what the package's files allow.
    execute_process(COMMAND chmod -R u+w,go=rX "${root}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
