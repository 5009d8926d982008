/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "mend.h"

#include <string.h>

#include "system.h"
#include "tshark.h"

enum {
    SAMPLE_FRAMES = 5000,
    MAX_ROUNDS = 12,
};

/* What open stacks publish as their default. No other key is ever tried. */
static const struct {
    const char *owner, *key, *hash;
} default_keys[] = {
    {"OpenThread", "00112233445566778899aabbccddeeff", "Thread hash"},
    {"Contiki", "000102030405060708090a0b0c0d0e0f", "No hash"},
    {"Contiki-NG's CSMA", "101112131415161718191a1b1c1d1e1f", "No hash"},
    {"Contiki-NG's TSCH", "deadbeeffacecafedeadbeeffacecafe", "No hash"},
    {"6TiSCH's minimal configuration", "365469534348206d696e696d616c3135", "No hash"},
    {"RIOT", "70697a7a615f6d617267686572697461", "No hash"},
};

typedef struct {
    const char *original, *file;
    char **user_options;
    unsigned frames; /* to read; 0 for all */
    GPtrArray *options, *applied;
    char *encapsulation;
    bool index_was_tried[UINT8_MAX + 1];
    bool cut;
    char *problem;
} job_t;

static report_t *
run(job_t *job)
{
    return job->problem
               ? NULL
               : run_tshark(job->file, job->frames, job->options, job->user_options, &job->problem);
}

/* Whether one of the words sets what this value does: the part up to its colon, or its comma. */
static bool
is_set_among(const char *value, char *const *words, unsigned count)
{
    const size_t len = strcspn(value, ":,") + 1;

    for (unsigned i = 0; i < count; i++) {
        if (g_ascii_strncasecmp(words[i] + (words[i][0] == '-' && words[i][1] ? 2 : 0), value,
                                len) == 0)
            return true;
    }
    return false;
}

static bool
apply_options(job_t *job, finding_t *finding)
{
    bool is_new = false;

    for (unsigned i = 1; i < finding->options->len; i += 2) {
        const char *value = finding->options->pdata[i];

        finding->overruled |=
            is_set_among(value, job->user_options, g_strv_length(job->user_options));
        is_new |= !g_ptr_array_find_with_equal_func(job->options, value, g_str_equal, NULL);
    }
    if (finding->overruled || !is_new)
        return false;
    for (unsigned i = 1; i < finding->options->len; i += 2) {
        /* A longer stretch of the capture can speak for another value than the sample did. */
        for (unsigned held = 1; held < job->options->len; held += 2) {
            if (is_set_among(finding->options->pdata[i], (char **)job->options->pdata + held, 1))
                g_ptr_array_remove_range(job->options, held - 1, 2);
        }
        g_ptr_array_add(job->options, g_strdup(finding->options->pdata[i - 1]));
        g_ptr_array_add(job->options, g_strdup(finding->options->pdata[i]));
    }
    return true;
}

static bool
apply_link_type(job_t *job, const finding_t *finding)
{
    if (job->encapsulation)
        return false;
    job->encapsulation = g_strdup(finding->encapsulation);
    job->file = change_link_type(job->original, finding->encapsulation, &job->problem);
    return true;
}

/* Whether more MICs verify with the keys from first up to end. If not, they are taken off again. */
static bool
keys_help(job_t *job, unsigned first, unsigned end, int index, unsigned verified)
{
    const unsigned count = job->options->len;

    for (unsigned i = first; i < end; i++) {
        g_ptr_array_add(job->options, g_strdup("-o"));
        g_ptr_array_add(job->options,
                        g_strdup_printf("uat:ieee802154_keys:\"%s\",\"%d\",\"%s\"",
                                        default_keys[i].key, index, default_keys[i].hash));
    }

    report_t *trial = run(job);
    const bool helps = trial && trial->mic_verified > verified;

    if (!helps || end - first > 1)
        g_ptr_array_set_size(job->options, (int)count);
    g_clear_pointer(&trial, free_report);
    return helps;
}

/* One run with all the keys is enough for a network that has its own. */
static bool
apply_default_key(job_t *job, finding_t *finding, unsigned verified)
{
    const int index = finding->key_index & UINT8_MAX;
    unsigned which = 0;

    if (job->index_was_tried[index])
        return false;
    job->index_was_tried[index] = true;
    if (!keys_help(job, 0, G_N_ELEMENTS(default_keys), index, verified))
        return false;
    while (!keys_help(job, which, which + 1, index, verified)) {
        if (++which == G_N_ELEMENTS(default_keys))
            return false;
    }
    g_ptr_array_add(finding->options, g_strdup("-o"));
    g_ptr_array_add(finding->options, g_strdup(job->options->pdata[job->options->len - 1]));
    g_free(finding->advice);
    finding->advice = g_strdup_printf(
        "The network uses the default key of %s, so anyone can read it", default_keys[which].owner);
    return true;
}

/* The link is mended first, as it can hide or distort all the rest. Returns whether anything was.
 */
static bool
apply_advice(job_t *job, report_t *report)
{
    for (unsigned pass = 0; pass < 2; pass++) {
        for (unsigned i = 0; i < report->findings->len; i++) {
            finding_t *finding = report->findings->pdata[i];

            if (finding->blame != BLAME_SET_UP || finding->unread != (pass == 0))
                continue;
            finding->applied = finding->encapsulation ? apply_link_type(job, finding)
                               : finding->key_index >= 0
                                   ? apply_default_key(job, finding, report->mic_verified)
                                   : apply_options(job, finding);
            if (finding->applied) {
                finding->unread = false;
                g_ptr_array_add(job->applied, g_ptr_array_steal_index(report->findings, i));
                return true;
            }
        }
    }
    return false;
}

static report_t *
mend(job_t *job)
{
    report_t *report;

    for (unsigned round = 0; (report = run(job)); round++) {
        job->cut |= report->cut;
        if (round >= MAX_ROUNDS || !apply_advice(job, report)) {
            if (job->frames == 0 || report->total < job->frames)
                break;
            job->frames = 0;
        }
        free_report(report);
    }
    return report;
}

report_t *
judge_capture(const char *name, char **user_options, char **problem)
{
    job_t job = {.user_options = user_options,
                 .frames = SAMPLE_FRAMES,
                 .options = g_ptr_array_new_with_free_func(g_free),
                 .applied = g_ptr_array_new_with_free_func(free_finding)};
    const bool is_file = strcmp(name, "-") != 0 && g_file_test(name, G_FILE_TEST_IS_REGULAR);

    job.original = job.file = is_file ? name : copy_stream(name, &job.problem);
    show_progress(name);

    report_t *report = mend(&job);

    show_progress(NULL);
    remove_temporary_files();
    if (job.problem)
        g_clear_pointer(&report, free_report);
    *problem = job.problem;
    if (!report) {
        g_ptr_array_unref(job.options);
        g_ptr_array_unref(job.applied);
        g_free(job.encapsulation);
        return NULL;
    }
    g_ptr_array_extend_and_steal(job.applied, report->findings);
    g_ptr_array_extend_and_steal(report->options, job.options);
    report->findings = job.applied;
    report->encapsulation = job.encapsulation;
    report->cut = job.cut;
    return report;
}
