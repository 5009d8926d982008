/* The ways to ask for the verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_REPORTS_H
#define GHC_REPORTS_H

/* -z ghc,verdict, the table in the Statistics menu, and sharkd */
void ghc_verdict_table_register(void);

/* The report in the Statistics menu, whose buttons show packets and apply settings. */
void ghc_verdict_window_register(void);

/* -z ghc,json */
void ghc_verdict_json_register(void);

#endif
