/* A libFuzzer target that links libwireshark 4.0 and one plugin, and dissects each input as a
 * sequence of frames, in two passes. After a byte of options, each frame has a byte of flags, two
 * of length, and its payload.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <stdio.h>

#include <epan/column-info.h>
#include <epan/column.h>
#include <epan/epan_dissect.h>
#include <epan/prefs.h>
#include <epan/stats_tree_priv.h>
#include <wiretap/wtap.h>
#include <wsutil/privileges.h>
#include <wsutil/wslog.h>

#include "frames.h"
#include "target.h"

enum {
    MAX_FRAMES = 64,
    /* Opening a capture costs as much as a thousand frames and keeps 8 MB, so inputs share one. */
    INPUTS_PER_CAPTURE = 1000,

    FLAG_SENDER = 0x07,
    FLAG_CUT = 0x08,
    FLAG_PAUSE = 0x10,
};

typedef struct {
    frame_data data;
    wtap_rec record;
    uint8_t *bytes;
} frame_t;

void plugin_register(void);
int LLVMFuzzerInitialize(int *argc, char ***argv);

static epan_t *session;
static column_info columns;
static stats_tree *statistics;
static uint32_t frame_number, inputs;
static time_t clock_seconds;
static unsigned long long total_frames;

static void
report_total(void)
{
    printf("%llu frames\n", total_frames);
}

int
LLVMFuzzerInitialize(int *argc _U_, char ***argv _U_)
{
    /* With this allocator the sanitizer sees the bounds of each wmem block. */
    g_setenv("WIRESHARK_DEBUG_WMEM_OVERRIDE", "simple", true);
    g_setenv("WIRESHARK_ABORT_ON_DISSECTOR_BUG", "1", true);
    g_setenv("WIRESHARK_CONFIG_DIR", "/nonexistent", true);
    ws_log_init("fuzz", NULL);
    init_process_policies();
    wtap_init(false);
    plugin_register();
    REQUIRE(epan_init(NULL, NULL, false));
    build_column_format_array(&columns, epan_load_settings()->num_cols, true);
    for (const char *const *name = fuzz_disabled_protocols; *name; name++)
        proto_set_decoding(proto_get_id_by_filter_name(*name), false);
    fuzz_prepare();
    if (*fuzz_statistics) {
        statistics = stats_tree_new(stats_tree_get_cfg_by_abbr(fuzz_statistics), NULL, NULL);
        REQUIRE(!register_tap_listener(statistics->cfg->tapname, statistics, NULL, 0, NULL,
                                       stats_tree_packet, NULL, NULL));
    }
    return atexit(report_total);
}

static void
set_preferences(unsigned options)
{
    for (unsigned i = 0; fuzz_preferences[i][0]; i++) {
        char *setting = g_strdup(fuzz_preferences[i][options >> i & 1]), *error = NULL;

        REQUIRE(prefs_set_pref(setting, &error) == PREFS_SET_OK);
        g_free(setting);
    }
}

static const nstime_t *
no_time(struct packet_provider_data *provider _U_, uint32_t number _U_)
{
    static const nstime_t zero;

    return &zero;
}

static void
open_capture(void)
{
    static const struct packet_provider_funcs provider = {.get_frame_ts = no_time};

    if (session)
        epan_free(session);
    session = epan_new(NULL, &provider);
    frame_number = 0;
    if (statistics)
        stats_tree_reinit(statistics);
}

static void
make_frame(frame_t *frame, int encapsulation, unsigned flags, const uint8_t *payload, size_t len)
{
    uint8_t headers[MAX_WRAPPER_LEN];
    const size_t uncaptured = flags & FLAG_CUT ? 5 : 0;
    const size_t start = fuzz_wrap(flags & FLAG_SENDER, len + uncaptured, headers);

    frame->bytes = g_malloc(MAX(start + len, 1));
    memcpy(frame->bytes, headers, start);
    memcpy(frame->bytes + start, payload, len);
    clock_seconds += flags & FLAG_PAUSE ? 100 : 0;
    frame->record = (wtap_rec){
        .rec_type = REC_TYPE_PACKET,
        .presence_flags = WTAP_HAS_TS | WTAP_HAS_CAP_LEN,
        .ts.secs = clock_seconds,
        .rec_header.packet_header = {.caplen = (uint32_t)(start + len),
                                     .len = (uint32_t)(start + len + uncaptured),
                                     .pkt_encap = encapsulation},
    };
    frame_number++;
    frame_data_init(&frame->data, frame_number, &frame->record, frame_number, 0);
}

static void
dissect(frame_t *frame, bool with_tree)
{
    const unsigned len = frame->data.cap_len;
    epan_dissect_t *dissection = epan_dissect_new(session, with_tree, with_tree);

    epan_dissect_run_with_taps(dissection, WTAP_FILE_TYPE_SUBTYPE_UNKNOWN, &frame->record,
                               tvb_new_real_data(frame->bytes, len, (int)frame->data.pkt_len),
                               &frame->data, with_tree ? &columns : NULL);
    epan_dissect_free(dissection);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static frame_t frames[MAX_FRAMES];
    unsigned count = 0;

    if (size == 0)
        return 0;
    if (inputs++ % INPUTS_PER_CAPTURE == 0)
        open_capture();
    set_preferences(data[0]);

    const int encapsulation = fuzz_begin(data[0]);

    for (size_t at = 1; at + 3 <= size && count < MAX_FRAMES; count++) {
        const size_t len = MIN((size_t)(data[at + 1] & 0x07) << 8 | data[at + 2], size - at - 3);

        make_frame(&frames[count], encapsulation, data[at], data + at + 3, len);
        dissect(&frames[count], false);
        at += 3 + len;
    }
    total_frames += count;
    while (count-- > 0) {
        dissect(&frames[count], true);
        frame_data_destroy(&frames[count].data);
        g_free(frames[count].bytes);
    }
    fuzz_end();
    return 0;
}
