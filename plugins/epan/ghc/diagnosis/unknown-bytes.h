/* Finds the output that is copied from a prefix or a link address which the capture lacks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_UNKNOWN_BYTES_H
#define GHC_UNKNOWN_BYTES_H

#include "diagnosis/diagnosis.h"

#define GHC_LINK_ADDRESS_ADVICE                                                                    \
    "Capture so that both link addresses are recorded (on Bluetooth, from the adapter's start)"

/* Adds the warnings and the cause link_address. */
void ghc_find_unknown_bytes(ghc_diagnosis_t *diagnosis);

#endif
