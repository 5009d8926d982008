/* The whole diagnosis of a packet that is about to be shown.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DIAGNOSE_H
#define GHC_DIAGNOSE_H

#include <epan/prefs.h>

#include "common/versions.h"
#include "diagnosis/diagnosis.h"

/* The preference. With it, packets without GHC are diagnosed, and all are followed from hop to hop.
 */
extern wireshark_bool_t ghc_diagnose_plain;

void ghc_diagnosis_register(module_t *preferences);

/* Adds what the capture's set-up explains to a diagnosis from ghc_diagnose(), and on the first
 * pass remembers what the packet has shown. */
void ghc_finish_diagnosis(ghc_diagnosis_t *diagnosis, packet_info *pinfo);

#endif
