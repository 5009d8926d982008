/* Statistics > GHC, and tshark -z ghc,tree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_STATISTICS_H
#define GHC_STATISTICS_H

void ghc_statistics_handoff(void);

#endif
