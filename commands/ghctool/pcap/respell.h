/* Rewrites a log whose hex is not set off by spaces, or lacks leading zeros, as an ordinary one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_RESPELL_H
#define GHCTOOL_RESPELL_H

/* Returns as many lines as it is given. Free them with g_strfreev(). */
char **respell(char **lines);

#endif
