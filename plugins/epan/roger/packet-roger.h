/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ROGER_PACKET_ROGER_H
#define ROGER_PACKET_ROGER_H

void proto_register_roger(void);
void proto_reg_handoff_roger(void);

#endif
