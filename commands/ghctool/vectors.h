/* ghctool vectors: the named cases, in forms that other programs read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_VECTORS_H
#define GHCTOOL_VECTORS_H

/* format is the value of --format, or NULL. */
int run_vectors(const char *format);

#endif
