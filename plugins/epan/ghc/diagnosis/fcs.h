/* Tells a damaged frame or a wrong FCS setting from a wrong sender.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_FCS_H
#define GHC_FCS_H

#include "diagnosis/diagnosis.h"

/* The values of wpan.fcs_format. */
typedef enum {
    GHC_FORMAT_CC24XX,
    GHC_FORMAT_CRC16,
    GHC_FORMAT_CRC32
} ghc_fcs_format_t;

#define GHC_CC24XX_CRC_OK 0x80 /* in the last byte of TI's metadata */

void ghc_fcs_handoff(void);

ghc_fcs_format_t ghc_fcs_format(void);

/* The preference wpan.802154_fcs_ok. */
bool ghc_needs_good_fcs(void);

/* Whether the last 2 or 4 bytes of a frame are the CRC of the others. */
bool ghc_ends_in_fcs(const uint8_t *frame, unsigned len, unsigned fcs_len);

/* Whether the 802.15.4 frame that ends with these bytes has an FCS, and a bad one. */
bool ghc_has_bad_fcs(tvbuff_t *tvb, packet_info *pinfo);

/* Adds a hint to an unsound reading if the packet is sound with an FCS less or an FCS more. */
void ghc_hint_at_fcs(ghc_diagnosis_t *diagnosis, packet_info *pinfo);

#endif
