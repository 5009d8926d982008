/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/diagnosis.h"

ghc_diagnosis_t *
ghc_diagnosis_new(const ghc_reading_t *reading)
{
    ghc_diagnosis_t *diagnosis = wmem_new(reading->pinfo->pool, ghc_diagnosis_t);
    ghc_finding_t **link = &diagnosis->findings;

    *diagnosis = (ghc_diagnosis_t){.reading = reading, .evidence = reading->checksum};
    for (const ghc_finding_t *found = reading->findings; found; found = found->next) {
        *link = wmem_memdup(reading->pinfo->pool, found, sizeof *found);
        link = &(*link)->next;
    }
    return diagnosis;
}

ghc_finding_t *
ghc_note(ghc_diagnosis_t *diagnosis, ghc_finding_t finding, const char *format, ...)
{
    wmem_allocator_t *pool = diagnosis->reading->pinfo->pool;
    ghc_finding_t **link = &diagnosis->findings;
    va_list args;

    if (!finding.part)
        finding.part = diagnosis->reading->last;
    while (*link && (*link)->part->offset <= finding.part->offset)
        link = &(*link)->next;
    finding.next = *link;
    va_start(args, format);
    finding.text = wmem_strdup_vprintf(pool, format, args);
    va_end(args);
    return *link = wmem_memdup(pool, &finding, sizeof finding);
}

void
ghc_keep_findings(ghc_diagnosis_t *diagnosis, uint64_t experts)
{
    for (ghc_finding_t **link = &diagnosis->findings; *link;) {
        if (experts & GHC_EXPERT_BIT((*link)->expert))
            link = &(*link)->next;
        else
            *link = (*link)->next;
    }
}
