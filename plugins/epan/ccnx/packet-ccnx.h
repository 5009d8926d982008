/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef CCNX_PACKET_CCNX_H
#define CCNX_PACKET_CCNX_H

void proto_register_ccnx(void);
void proto_reg_handoff_ccnx(void);

#endif
