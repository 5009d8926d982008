/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap/respell.h"

#include "input/dump-line.h"
#include "input/hex.h"

/* As in "psdu=4188", "RX:4188", "[41 88]" and CSV. A colon keeps the fields' numbers apart. */
static char *
part_fields(const char *line)
{
    static GRegex *joint;

    return g_regex_replace_literal(regex_of(&joint, "[][=]|[,;](?! )|(?<=[g-zG-Z)]):(?! )"), line,
                                   -1, 0, " : ", 0, NULL);
}

/* printf's %x never writes a leading zero. Where a line has one, a lone digit is a slip instead. */
static char *
pad_bytes(const char *line)
{
    static GRegex *padded, *lone;

    if (matches(&padded, "(^| )0[[:xdigit:]],?( |$)", line))
        return g_strdup(line);
    return g_regex_replace(regex_of(&lone, "(?<=^| )([[:xdigit:]])(?=,?( |$))"), line, -1, 0,
                           "0\\1", 0, NULL);
}

static char *
respell_line(const char *text)
{
    dump_line_t line = dump_line_in_log(text, NULL);
    const bool has_text_column = line.confirmed;

    dump_line_clear(&line);
    if (has_text_column) /* Its pieces would pass for more bytes. */
        return g_strdup(text);

    char *parted = part_fields(text), *padded = pad_bytes(parted);

    g_free(parted);
    return padded;
}

char **
respell(char **lines)
{
    char **result = g_new0(char *, g_strv_length(lines) + 1);

    for (unsigned i = 0; lines[i]; i++)
        result[i] = respell_line(lines[i]);
    return result;
}
