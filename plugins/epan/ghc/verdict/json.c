/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/reports.h"

#include <epan/packet.h>
#include <epan/stat_tap_ui.h>

#include "common/json.h"
#include "common/versions.h"
#include "verdict/collector.h"
#include "verdict/judgement.h"

#define COMMAND "ghc,json"

static void
put_row(json_dumper *json, const ghc_row_t *row)
{
    static const char *const blames[] = {"set_up", "node", "unclear"};

    json_dumper_begin_object(json);
    put_text(json, "blame", blames[row->blame]);
    put_text(json, "who", row->who);
    put_text(json, "finding", row->name);
    put_number(json, "packets", row->packets);
    put_number(json, "out_of", row->out_of);
    put_number(json, "first_frame", row->first_frame);
    put_text(json, "filter", row->filter);
    put_text(json, "advice", row->advice);
    begin_list(json, "options");
    for (unsigned i = 0; row->cure && row->cure->options[i]; i++)
        json_dumper_value_string(json, row->cure->options[i]);
    json_dumper_end_array(json);
    if (row->cure && row->cure->encapsulation)
        put_text(json, "encapsulation", row->cure->encapsulation);
    if (row->key_index >= 0)
        put_number(json, "key_index", (unsigned)row->key_index);
    put_flag(json, "unread", row->unread);
    put_flag(json, "applied", false);
    json_dumper_end_object(json);
}

/* Wireshark does not tell a plugin the name of the capture. */
static void
print_verdict(void *data)
{
    static const char *const results[] = {"pass", "fail", "incomplete"};
    ghc_verdict_t *verdict = ghc_judge(ghc_facts_so_far(*(ghc_collector_t **)data));
    json_dumper json = {.output_file = stdout};

    json_dumper_begin_object(&json);
    put_text(&json, "capture", NULL);
    put_text(&json, "result", results[verdict->result]);
    begin_list(&json, "options");
    json_dumper_end_array(&json);
    json_dumper_set_member_name(&json, "frames");
    json_dumper_begin_object(&json);
    put_number(&json, "total", verdict->judged + verdict->unread + verdict->other);
    put_number(&json, "judged", verdict->judged);
    put_number(&json, "unread", verdict->unread);
    put_number(&json, "other", verdict->other);
    json_dumper_end_object(&json);
    put_number(&json, "mic_verified", verdict->mic_verified);
    put_number(&json, "unverified", verdict->unverified);
    begin_list(&json, "nodes");
    for (wmem_list_frame_t *link = wmem_list_head(verdict->parties); link;
         link = wmem_list_frame_next(link)) {
        const ghc_party_t *party = wmem_list_frame_data(link);

        if (party->judged)
            json_dumper_value_string(&json, party->name);
    }
    json_dumper_end_array(&json);
    begin_list(&json, "findings");
    for (unsigned i = 0; i < verdict->rows->len; i++)
        put_row(&json, verdict->rows->pdata[i]);
    json_dumper_end_array(&json);
    json_dumper_end_object(&json);
    json_dumper_finish(&json);
    ghc_verdict_free(verdict);
}

static tap_packet_status
choose_frame(void *data, packet_info *pinfo _U_, epan_dissect_t *edt _U_, const void *unused _U_,
             tap_flags_t flags _U_)
{
    ghc_choose_frame(*(ghc_collector_t **)data);
    return TAP_PACKET_REDRAW;
}

/* Each -z has a collector of its own, which lasts as long as the program. */
static STAT_INIT_RESULT
start(const char *argument, void *unused _U_)
{
    const char *filter = argument[strlen(COMMAND)] == ',' ? argument + strlen(COMMAND) + 1 : NULL;
    ghc_collector_t **collector = wmem_new(wmem_epan_scope(), ghc_collector_t *);

    *collector = ghc_collector_new();

    RETURN_STAT_INIT(
        ghc_listen(GHC_FRAME_TAP, collector, filter, NULL, choose_frame, print_verdict));
}

void
ghc_verdict_json_register(void)
{
    static stat_tap_ui ui = {REGISTER_STAT_GROUP_GENERIC, NULL, COMMAND, start, 0, NULL};

    register_stat_tap_ui(&ui, NULL);
}
