/* A sender's side of the learned dictionary: it chooses what to define, and finds keys to use.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNXZTOOL_LEARNER_H
#define CCNXZTOOL_LEARNER_H

#include <glib.h>

#include "codec/encode.h"

typedef struct learner learner_t;

learner_t *learner_new(ccnxz_options_t options);
void learner_free(learner_t *learner);

/* Is called first for every packet of the capture that can be encoded. */
void learner_survey(learner_t *learner, const uint8_t *packet);

/* Looks at such a packet again. If some of it is worth a key, it defines that, and
 * gives the plain dictionary packet and its ACK, to be freed. */
bool learner_observe(learner_t *learner, const uint8_t *packet, GByteArray **dictionary,
                     GByteArray **ack);

/* A ccnxz_match_t. */
ccnxz_use_t learner_match(void *data, ccnx_place_t place, const uint8_t *tlv, size_t room);

#endif
