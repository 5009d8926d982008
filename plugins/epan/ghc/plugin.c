/* The symbols that make this library a plugin.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#define WS_BUILD_DLL

#include <epan/tap.h>

#include "common/versions.h"
#include "packet-ghc.h"
#include "tree/statistics.h"

WS_DLL_PUBLIC_DEF const char plugin_version[] = GHC_VERSION;
WS_DLL_PUBLIC_DEF const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
WS_DLL_PUBLIC_DEF const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

WS_DLL_PUBLIC_DEF void
plugin_register(void)
{
    static const proto_plugin protocols = {proto_register_ghc, proto_reg_handoff_ghc};
    static const tap_plugin taps = {register_tap_listener_ghc};

    proto_register_plugin(&protocols);
    tap_register_plugin(&taps);
}

DESCRIBE_PLUGIN
