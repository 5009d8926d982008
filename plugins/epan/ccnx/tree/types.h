/* The tables of TLV types, each with its fields.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_TYPES_H
#define CCNX_TYPES_H

void ccnx_rfc_types_register(int proto_ccnx);
void ccnx_probe_types_register(int proto_ccnx);
void ccnx_cefore_types_register(int proto_ccnx);

#endif
