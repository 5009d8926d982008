/* The fields of one step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_STEP_FIELDS_H
#define GHC_STEP_FIELDS_H

#include "decompress/reading.h"

/* The value of ghc.op for a code byte that has no meaning. */
#define GHC_OP_RESERVED (GHC_OP_NIBBLECODE + 1)

/* Where the bytes of a step are shown. */
typedef struct {
    const ghc_part_t *part;
    tvbuff_t *packet, *dictionary, *output;
    const uint8_t *written;
} ghc_panes_t;

void ghc_step_fields_register(int proto_ghc);

/* Whether anyone will look at one of them. */
bool ghc_step_fields_are_wanted(proto_tree *tree);

/* Each returns the step's line. */
proto_item *ghc_add_step(const ghc_panes_t *panes, const ghc_step_t *step, proto_tree *tree);
proto_item *ghc_add_faulty_step(const ghc_panes_t *panes, proto_tree *tree);
proto_item *ghc_add_repeated_step(const ghc_panes_t *panes, const ghc_step_t *step,
                                  proto_tree *tree);

#endif
