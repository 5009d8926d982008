/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <glib/gstdio.h>

#include "command.h"
#include "mend.h"
#include "print.h"
#include "profile.h"
#include "system.h"
#include "tshark.h"

enum {
    EXIT_INCOMPLETE = 3
};

static void
check_request(const verdict_request_t *request)
{
    file_id_t junit, capture;

    if (request->capture_count == 0)
        fail("verdict needs a capture, or - for standard input, as in: ghctool verdict a.pcap");
    if (request->profile && request->capture_count > 1)
        fail("--profile takes the settings of one capture; name only that one");
    for (char **option = request->user_options; *option; option++) {
        if (g_regex_match_simple("^(-[2lnqQVx]*[rwi]|--(read-file|interface))", *option,
                                 G_REGEX_RAW, 0))
            fail("%.2s cannot go to tshark, as ghctool chooses what it reads and lets it write "
                 "nothing; name captures before the --",
                 *option);
    }
    if (request->junit && strcmp(request->junit, "-") == 0)
        fail("--junit needs the name of a file");
    for (unsigned i = 0;
         i < request->capture_count && request->junit && identify_file(request->junit, -1, &junit);
         i++) {
        if (identify_file(request->captures[i], STANDARD_INPUT, &capture) &&
            capture.device == junit.device && capture.number == junit.number)
            fail("--junit would overwrite the capture %s; give it another name", request->junit);
    }
}

/* "--junit *.pcap" makes the first capture the value of the option. */
static FILE *
open_junit(const char *name)
{
    FILE *file = g_fopen(name, "rb");
    const int first = file && g_file_test(name, G_FILE_TEST_IS_REGULAR) ? fgetc(file) : EOF;

    if (file)
        (void)fclose(file);
    if (first != EOF && first != '<')
        fail("--junit would overwrite %s, which is not XML; give it another name", name);
    file = g_fopen(name, "wb");
    if (!file)
        fail("%s cannot be written: %s", name, g_strerror(errno));
    return file;
}

static int
conclude(const char *name, report_t *report, bool strict)
{
    for (unsigned i = 0; i < report->findings->len && strict; i++) {
        if (((finding_t *)report->findings->pdata[i])->blame == BLAME_UNCLEAR)
            report->result = RESULT_FAIL;
    }
    if (report->cut) {
        warn("%s is cut short in a frame, so the verdict is on the %u frames before that. Copy it "
             "again, or keep the whole frames with: editcap IN OUT",
             name, report->total);
        report->result = report->result == RESULT_PASS ? RESULT_INCOMPLETE : report->result;
        return EXIT_USAGE;
    }
    return report->result == RESULT_PASS   ? EXIT_SUCCESS
           : report->result == RESULT_FAIL ? EXIT_FAULT
                                           : EXIT_INCOMPLETE;
}

static int
worse(int a, int b)
{
    static const int weights[] = {[EXIT_INCOMPLETE] = 1, [EXIT_FAULT] = 2, [EXIT_USAGE] = 3};

    return weights[a] >= weights[b] ? a : b;
}

int
run_verdict(const verdict_request_t *request)
{
    check_request(request);
    find_tshark(request->program);

    char *profile = request->profile ? reserve_profile(request->profile) : NULL;
    FILE *junit = request->junit ? open_junit(request->junit) : NULL;
    GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    int status = EXIT_SUCCESS;

    for (unsigned i = 0; i < request->capture_count; i++) {
        const char *name = request->captures[i];
        char *problem = NULL;
        report_t *report = judge_capture(name, request->user_options, &problem);

        status = worse(status, report ? conclude(name, report, request->strict) : EXIT_USAGE);
        add_junit_suite(xml, name, report, problem, request->strict);
        if (!report) {
            warn("%s: %s", name, problem);
            g_free(problem);
            continue;
        }
        if (request->json) {
            print_json(name, report);
        } else {
            printf("%s", i > 0 ? "\n" : "");
            print_screen(name, report, request->user_options);
        }
        (void)fflush(stdout);
        if (profile) {
            write_profile(profile, report, request->user_options);
            warn(
                "wrote the profile %s. Choose it under Edit > Configuration Profiles, or with -C%s",
                profile,
                report->encapsulation
                    ? ". A profile cannot change the link type, so editcap is still needed"
                    : "");
        }
        free_report(report);
    }
    if (junit && (fprintf(junit, "%s</testsuites>\n", xml->str) < 0 || fclose(junit) != 0))
        fail("%s cannot be written: %s", request->junit, g_strerror(errno));
    g_string_free(xml, true);
    g_free(profile);
    return status;
}
