/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "profile.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <glib/gstdio.h>

#include "command.h"
#include "profile-files.h"
#include "tshark.h"

#define DECODE_AS "decode_as_entries"

char *
reserve_profile(const char *name)
{
    if (!g_regex_match_simple("^[^.\\\\/:*?\"<>|][^\\\\/:*?\"<>|]*$", name, G_REGEX_RAW, 0) ||
        strcmp(name, "Default") == 0)
        fail("--profile: '%s' cannot be the name of a profile; choose a plain word", name);

    char *personal = personal_folder(),
         *folder = g_build_filename(personal, "profiles", name, NULL);

    if (g_file_test(folder, G_FILE_TEST_EXISTS))
        fail("--profile: %s exists already and stays as it is; choose another name", folder);
    g_free(personal);
    return folder;
}

static void
append(const char *folder, const char *name, const char *text)
{
    char *path = g_build_filename(folder, name, NULL);
    FILE *file = g_fopen(path, "ab");

    if (!file || fputs(text, file) < 0 ||
        (!g_str_has_suffix(text, "\n") && fputc('\n', file) < 0) || fclose(file) != 0)
        fail("%s cannot be written: %s", path, g_strerror(errno));
    g_free(path);
}

/* Wireshark's profiles share nothing, so the new one takes these lines from the one in use. */
static void
take_over(const char *folder, const char *from)
{
    static const char *const wanted[][2] = {
        {"preferences", "^(6lowpan|wpan|thread|mle|eth)\\.\\w+:.*$"},
        {"ieee802154_keys", "^\".*$"},
        {"802154_addresses", "^\".*$"},
        {DECODE_AS, "^decode_as_entry:.*$"},
    };

    for (unsigned i = 0; i < G_N_ELEMENTS(wanted); i++) {
        char *path = g_build_filename(from, wanted[i][0], NULL), *content = NULL;
        char **lines =
            g_strsplit(g_file_get_contents(path, &content, NULL, NULL) ? content : "", "\n", -1);

        for (char **line = lines; *line; line++) {
            if (g_regex_match_simple(wanted[i][1], *line, G_REGEX_RAW, 0))
                append(folder, wanted[i][0], *line);
        }
        g_strfreev(lines);
        g_free(content);
        g_free(path);
    }
}

static void
store_option(const char *folder, char flag, const char *value)
{
    char **parts =
             g_strsplit(value, flag == 'o' ? ":" : "==", g_str_has_prefix(value, "uat:") ? 3 : 2),
         *line = NULL;
    const unsigned count = g_strv_length(parts);

    if (flag == 'o' && count == 3)
        append(folder, parts[1], parts[2]);
    else if (flag == 'o' && count == 2)
        append(folder, "preferences", line = g_strdup_printf("%s: %s", parts[0], parts[1]));
    else if (flag == 'd' && count == 2 && g_str_has_suffix(value, ",6lowpan"))
        append(folder, DECODE_AS,
               line = g_strdup_printf("decode_as_entry: %s,%u,(none),6LoWPAN", parts[0],
                                      (unsigned)g_ascii_strtoull(parts[1], NULL, 0)));
    else if (flag == 'd')
        warn("the profile lacks -d %s; add it under Analyze > Decode As", value);
    g_free(line);
    g_strfreev(parts);
}

static void
store_options(const char *folder, char *const *words, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        const char *word = words[i];

        if (word[0] == '-' && (word[1] == 'o' || word[1] == 'd') && (word[2] || i + 1 < count))
            store_option(folder, word[1], word[2] ? word + 2 : words[++i]);
    }
}

void
write_profile(const char *folder, const report_t *report, char **user_options)
{
    char *profiles = g_path_get_dirname(folder), *in_use = g_path_get_dirname(profiles);

    if (g_mkdir_with_parents(profiles, 0755) != 0 || g_mkdir(folder, 0700) != 0)
        fail("%s cannot be made: %s", folder, g_strerror(errno));
    for (char **option = user_options; *option && option[1]; option++) {
        if (strcmp(*option, "-C") == 0) {
            g_free(in_use);
            in_use = g_build_filename(profiles, option[1], NULL);
        }
    }
    for (unsigned i = 0; i < G_N_ELEMENTS(profile_files); i++)
        append(folder, profile_files[i][0], profile_files[i][1]);
    take_over(folder, in_use);
    store_options(folder, (char **)report->options->pdata, report->options->len);
    store_options(folder, user_options, g_strv_length(user_options));
    g_free(in_use);
    g_free(profiles);
}
