/* What is made of a reading, in the light of the set-up and of the other packets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_DIAGNOSIS_H
#define GHC_DIAGNOSIS_H

#include "decompress/reading.h"
#include "state/prefixes.h"

/* What a packet has shown, for other packets to go by. A set has a bit for each dialect and
 * mistake. */
typedef struct {
    uint32_t fitting;
    uint32_t refuted;     /* by a checksum that confirms something else */
    uint32_t doubted;     /* by a checksum that confirms nothing */
    unsigned variant;     /* of a mistake in the headers that fits */
    uint32_t fingerprint; /* of a packet that something fits */
    ghc_guess_t prefixes[2];
    bool weak;      /* one damaged bit explains as much */
    bool plain_udp; /* it fails as bytecode, and no checksum speaks against ns-3 */
    unsigned error; /* of a checksum that no prefix or mistake explains; else 0 */
} ghc_observation_t;

typedef struct ghc_diagnosis {
    const ghc_reading_t *reading; /* the one to show */
    ghc_finding_t *findings;      /* the reading's and its own, in the order of their parts */
    ghc_check_t evidence;         /* the checksum's, once the causes are allowed for */
    bool another_dialect_fits;
    bool forwarded;                    /* it is unsound, and its sender may not have made it */
    bool repeat;                       /* the capture has had it before */
    const ghc_known_prefixes_t *known; /* while it looks for a cause */
    ghc_observation_t observed;
    uint32_t dialect_shown_in; /* the frame whose checksum decided the dialect, or 0 */
} ghc_diagnosis_t;

ghc_diagnosis_t *ghc_diagnosis_new(const ghc_reading_t *reading);

/* Adds a finding after the others of its part, which is the last part unless it names one. */
ghc_finding_t *ghc_note(ghc_diagnosis_t *diagnosis, ghc_finding_t finding, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* The start of a finding on some bytes of the packet. */
#define GHC_ON(item, start, length)                                                                \
    ((ghc_finding_t){.expert = (item), .offset = (start), .len = (length)})

#define GHC_EXPERT_BIT(expert) (UINT64_C(1) << (expert))

/* Drops the findings whose bit is not in the set. */
void ghc_keep_findings(ghc_diagnosis_t *diagnosis, uint64_t experts);

#endif
