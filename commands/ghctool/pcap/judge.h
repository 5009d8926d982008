/* Reads a text in every form, and chooses the reading whose frames are the most convincing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_JUDGE_H
#define GHCTOOL_JUDGE_H

#include "input/input.h"

typedef struct {
    reading_t reading; /* without the hex that is no frame; it may have a problem */
    bool parses;       /* some of its frames do */
    bool tied;         /* other frames from the same text are as good */
} choice_t;

/* bare means 6LoWPAN without an 802.15.4 header. */
choice_t choose_reading(char **lines, form_t form, bool bare);

#endif
