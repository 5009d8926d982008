/* Expert items whose warnings and errors also set a fault field and show in the Info column.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_FINDINGS_H
#define COMMON_FINDINGS_H

#include <epan/expert.h>
#include <epan/packet.h>

#include "versions.h"

/* A row of a plugin's table. Its expert_field array is named expert_fields. */
#define FINDING(which, name, group, severity, summary)                                             \
    [which] = {&expert_fields[which], {name, group, severity, summary, EXPFILL}}

/* The findings of one packet. */
typedef struct {
    packet_info *pinfo;
    const char *label; /* of the protocol, for the Info column */
    const ei_register_info *table;
    int hf_fault;
    uint64_t faults; /* a bit for each row that was a warning or an error */
} findings_t;

static inline proto_item *report(findings_t *findings, proto_tree *tree, unsigned which,
                                 tvbuff_t *tvb, size_t offset, size_t len, const char *format, ...)
    G_GNUC_PRINTF(7, 8);

/* The item selects as many of the bytes as were captured. */
static inline proto_item *
report(findings_t *findings, proto_tree *tree, unsigned which, tvbuff_t *tvb, size_t offset,
       size_t len, const char *format, ...)
{
    const ei_register_info *row = &findings->table[which];
    const size_t captured = tvb_captured_length(tvb), start = MIN(offset, captured);
    char text[ITEM_LABEL_LENGTH];
    va_list args;

    va_start(args, format);
    (void)vsnprintf(text, sizeof text, format, args);
    va_end(args);

    proto_item *item =
        proto_tree_add_expert_format(tree, findings->pinfo, row->ids, tvb, (int)start,
                                     (int)MIN(len, captured - start), "%s", text);

    if (row->eiinfo.severity >= PI_WARN) {
        findings->faults |= UINT64_C(1) << which;
        proto_item_set_generated(
            proto_tree_add_string(item, findings->hf_fault, tvb, 0, 0, row->eiinfo.name));
    }
    return item;
}

/* Call it after the upper layers, which would overwrite the note. */
static inline void
note_faults_in_info_column(const findings_t *findings)
{
    for (unsigned which = 0; which < 64 && findings->faults >> which; which++) {
        if (findings->faults >> which & 1)
            col_append_fstr(findings->pinfo->cinfo, COL_INFO, " [%s: %s]", findings->label,
                            strchr(findings->table[which].eiinfo.name, '.') + 1);
    }
}

#endif
