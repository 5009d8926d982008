/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/field-names.h"

typedef struct {
    tvbuff_t *datagram;
    unsigned len;
    const field_info **owners; /* for each byte, the field that describes it best */
} survey_t;

/* The shortest field wins. Of two equal ones the first does, unless it only wraps the second. */
static bool
is_better(const field_info *field, const field_info *owner)
{
    if (!owner || field->length != owner->length)
        return !owner || field->length < owner->length;
    return owner->hfinfo->type == FT_NONE || owner->hfinfo->type == FT_BYTES;
}

/* Wireshark limits the depth of a tree, and walks it the same way. */
static void
survey_nodes(const survey_t *survey, const proto_node *node) /* NOLINT(misc-no-recursion) */
{
    for (; node; node = node->next) {
        const field_info *field = PNODE_FINFO(node);

        if (field && FI_GET_FLAG(field, FI_HIDDEN | FI_GENERATED))
            continue;
        /* A protocol has no parent, and nor has a line of plain text. */
        if (field && field->ds_tvb == survey->datagram && field->hfinfo->parent >= 0) {
            const unsigned end = MIN((unsigned)(field->start + field->length), survey->len);

            for (unsigned at = (unsigned)field->start; at < end; at++) {
                if (is_better(field, survey->owners[at]))
                    survey->owners[at] = field;
            }
        }
        if (node->first_child)
            survey_nodes(survey, node->first_child);
    }
}

/* Of more than three fields, it names the first two and the last. */
static void
name_line(const survey_t *survey, const ghc_step_line_t *line)
{
    const header_field_info *named[3] = {NULL}, *last = NULL;
    unsigned count = 0;

    for (unsigned at = line->offset; at < line->offset + line->len; at++) {
        if (!survey->owners[at] || survey->owners[at]->hfinfo == last)
            continue;
        last = named[MIN(count, 2)] = survey->owners[at]->hfinfo;
        count++;
    }
    if (count == 1)
        proto_item_append_text(line->item, " -> %s", named[0]->name);
    else if (count == 2)
        proto_item_append_text(line->item, " -> %s, %s", named[0]->name, named[1]->name);
    else if (count > 2)
        proto_item_append_text(line->item, count > 3 ? " -> %s, %s, ..., %s" : " -> %s, %s, %s",
                               named[0]->name, named[1]->name, named[2]->name);
}

void
ghc_name_fields(const ghc_step_line_t *lines, packet_info *pinfo, tvbuff_t *datagram,
                const proto_node *last_before)
{
    const unsigned len = tvb_captured_length(datagram);
    const survey_t survey = {datagram, len,
                             wmem_alloc0_array(pinfo->pool, const field_info *, len)};

    survey_nodes(&survey, last_before->next);
    for (const ghc_step_line_t *line = lines; line; line = line->next)
        name_line(&survey, line);
}
