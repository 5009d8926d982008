/* A reading's findings in the tree and in the Info column.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FINDINGS_H
#define GHC_FINDINGS_H

#include "diagnosis/diagnosis.h"

void ghc_findings_register(int proto_ghc);

void ghc_draw_findings(const ghc_diagnosis_t *diagnosis, const ghc_part_t *part, packet_info *pinfo,
                       proto_tree *tree);

/* Links to the frame whose evidence decided. */
void ghc_draw_evidence(proto_tree *tree, tvbuff_t *tvb, uint32_t frame);

#endif
