/* The symbols that make a library a plugin. Inside Wireshark's source tree, its own build
 * generates them instead. The build names the plugin's two functions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#define WS_BUILD_DLL

#include "common/versions.h"

void PLUGIN_REGISTER(void);
void PLUGIN_HANDOFF(void);

WS_DLL_PUBLIC_DEF const char plugin_version[] = PLUGIN_VERSION;
WS_DLL_PUBLIC_DEF const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
WS_DLL_PUBLIC_DEF const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

WS_DLL_PUBLIC_DEF void
plugin_register(void)
{
    static const proto_plugin protocols = {PLUGIN_REGISTER, PLUGIN_HANDOFF};

    proto_register_plugin(&protocols);
}

DESCRIBE_PLUGIN
