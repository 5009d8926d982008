/* The preferences, which stand for what the two ends have agreed on.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef ROGER_SETTINGS_H
#define ROGER_SETTINGS_H

#include "codec/message.h"

void roger_settings_register(int proto_roger);

const roger_config_t *roger_config(void);

/* What is wrong with a preference, or NULL. */
const char *roger_settings_problem(void);

bool roger_uses_built_in_dictionary(void);

/* As the preference spells it. */
const char *roger_mode_name(roger_mode_t which);

#endif
