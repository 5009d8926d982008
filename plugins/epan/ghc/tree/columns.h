/* What the packet list says of a GHC packet's faults and causes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_COLUMNS_H
#define GHC_COLUMNS_H

#include "diagnosis/diagnosis.h"

/* Call it after the upper layers, which would overwrite the note. */
void ghc_note_in_info_column(const ghc_diagnosis_t *diagnosis, packet_info *pinfo);

/* Picks the finding that says most, for a column of its own. */
void ghc_summarize(const ghc_diagnosis_t *diagnosis, proto_tree *tree);

#endif
