/* The expert items.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_EXPERT_ITEMS_H
#define ROGER_EXPERT_ITEMS_H

#include "common/findings.h"

typedef enum {
    ROGER_EI_BAD_HEADER,
    ROGER_EI_TRUNCATED,
    ROGER_EI_TOO_LONG,
    ROGER_EI_BAD_CRC,
    ROGER_EI_BAD_DD_CRC,
    ROGER_EI_MISSING_MESSAGE,
    ROGER_EI_WRONG_MODE,
    ROGER_EI_MID_REUSED,
    ROGER_EI_DICTIONARIES_DIFFER,
    ROGER_EI_BAD_REQUEST,
    ROGER_EI_BAD_PREFERENCE,
    ROGER_EI_GAP,
    ROGER_EI_LATE,
    ROGER_EI_DUPLICATE,
    ROGER_EI_UNRECOGNIZED,
    ROGER_EI_CUT,
    ROGER_EI_COUNT
} roger_expert_t;

void roger_expert_items_register(int proto_roger);

findings_t roger_findings(packet_info *pinfo);

#endif
