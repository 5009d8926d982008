/* Says what is wrong with a datagram, and the likely reason.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_REPORTS_H
#define ROGER_REPORTS_H

#include "diagnosis/dialogues.h"
#include "state/expert-items.h"

void roger_report(tvbuff_t *tvb, const roger_record_t *record, findings_t *findings,
                  proto_tree *tree);

#endif
