/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/program.h"

#include <string.h>

#include "system.h"

#define MAX_ANSWER_LEN (1U << 20)

program_t
program_start(char **command, double patience)
{
    return (program_t){process_start(command), patience, g_string_new(NULL), NULL};
}

static gint64
deadline_of(const program_t *program)
{
    return g_get_monotonic_time() + (gint64)(program->patience * G_USEC_PER_SEC);
}

/* A program that has gone shows when its answer is read. */
static void
send_line(const program_t *program, const char *line, gint64 deadline)
{
    for (size_t left = strlen(line); left > 0 && g_get_monotonic_time() < deadline;) {
        const gssize sent = process_write(&program->process, line, left);

        if (sent < 0)
            return;
        if (sent == 0)
            g_usleep(1000);
        line += sent;
        left -= (size_t)sent;
    }
}

static void
receive(program_t *program, gint64 deadline)
{
    const gint64 left = deadline - g_get_monotonic_time();
    char bytes[4096];

    if (left <= 0 || !wait_for_input(program->process.output, (int)(left / 1000) + 1)) {
        program->trouble = g_strdup_printf(
            "gave no whole line of answer in %g s: it hangs, or does not flush its output after "
            "each line",
            program->patience);
        return;
    }

    const gssize len = read(program->process.output, bytes, sizeof bytes);

    if (len > 0)
        g_string_append_len(program->unread, bytes, len);
    else if (!(program->trouble = process_await_end(&program->process, deadline)))
        program->trouble = g_strdup("ended its output without an answer; it must answer each line "
                                    "until its input ends");
    if (program->unread->len > MAX_ANSWER_LEN && !program->trouble)
        program->trouble = g_strdup("wrote a line of more than a megabyte");
}

char *
program_ask(program_t *program, const char *line)
{
    const gint64 deadline = deadline_of(program);
    const char *end = NULL;

    if (!program->trouble)
        send_line(program, line, deadline);
    while (!program->trouble && !(end = memchr(program->unread->str, '\n', program->unread->len)))
        receive(program, deadline);
    if (program->trouble)
        return NULL;

    const gssize len = end - program->unread->str;
    char *answer = g_utf8_make_valid(program->unread->str, len);

    g_string_erase(program->unread, 0, len + 1);
    return g_strstrip(answer);
}

void
program_finish(program_t *program)
{
    close(program->process.input);
    if (program->process.pid) {
        char *ending =
            process_await_end(&program->process, program->trouble ? 0 : deadline_of(program));

        if (program->trouble)
            g_free(ending);
        else
            program->trouble = ending;
    }
    close(program->process.output);
    g_string_free(program->unread, true);
}
