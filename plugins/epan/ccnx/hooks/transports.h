/* How packets arrive: over UDP, TCP and Ethernet, or from a caller that names the dissector.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_TRANSPORTS_H
#define CCNX_TRANSPORTS_H

#include <epan/prefs.h>

void ccnx_transports_register(int proto_ccnx, int proto_ccnxz, module_t *ccnx_preferences);
void ccnx_transports_handoff(void);

#endif
