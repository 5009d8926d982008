/* Writes a Wireshark profile for a capture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_PROFILE_H
#define GHCTOOL_PROFILE_H

#include "report.h"

/* Ends the command unless the name is free. Returns the profile's folder, which does not exist yet.
 */
char *reserve_profile(const char *name);

/* It gets the columns of the profile GHC, the user's own settings for 6LoWPAN, and the report's. */
void write_profile(const char *folder, const report_t *report, char **user_options);

#endif
