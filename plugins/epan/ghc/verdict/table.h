/* The verdict as a table, for -z ghc,verdict, the Statistics menu and sharkd.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_VERDICT_TABLE_H
#define GHC_VERDICT_TABLE_H

void ghc_verdict_table_register(void);

#endif
