/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/settings.h"

#include <epan/packet.h>
#include <epan/prefs.h>

static const enum_val_t modes[] = {
    [ROGER_FULL_CONTACT] = {"full", "full", ROGER_FULL_CONTACT},
    [ROGER_LIMITED_CONTACT] = {"limited", "limited", ROGER_LIMITED_CONTACT},
    [ROGER_NO_CONTACT] = {"none", "none", ROGER_NO_CONTACT},
    {NULL, NULL, 0},
};

static int mode = ROGER_FULL_CONTACT;
static const char *static_file = "", *user_file = "";
static unsigned max_dd = ROGER_DEFAULT_MAX_DD, reordering;

/* Each capture gets the settings as they were when its first pass began. */
static roger_config_t config;
static const char *problem;

static roger_text_t
load(const char *preference, const char *file, roger_text_t otherwise)
{
    GError *error = NULL;
    char *content;
    gsize len;

    if (!file || file[0] == '\0')
        return otherwise;
    if (!g_file_test(file, G_FILE_TEST_IS_REGULAR) ||
        !g_file_get_contents(file, &content, &len, &error)) {
        problem = wmem_strdup_printf(
            wmem_file_scope(),
            "Correct the preference roger.%s: \"%s\" is not a file that can be read", preference,
            file);
        g_clear_error(&error);
        return (roger_text_t){NULL, 0};
    }

    const roger_text_t text = {wmem_memdup(wmem_file_scope(), content, len), len};

    g_free(content);
    return text;
}

static void
read_settings(void)
{
    problem = NULL;
    if (reordering >= ROGER_MID_COUNT)
        problem =
            "Correct the preference roger.reordering: it must be below 12, and 11 is used here";
    if (max_dd > ROGER_LARGEST_MAX_DD)
        problem =
            "Correct the preference roger.max_dd: it must be at most 65535, which is used here";
    config.mode = (roger_mode_t)mode;
    config.static_dictionary = load("static_dictionary", static_file, roger_built_in_dictionary());
    config.user_dictionary = load("user_dictionary", user_file, (roger_text_t){NULL, 0});
    config.max_dd = MIN(max_dd, ROGER_LARGEST_MAX_DD);
    config.reordering = MIN(reordering, ROGER_MID_COUNT - 1);
}

const roger_config_t *
roger_config(void)
{
    return &config;
}

const char *
roger_settings_problem(void)
{
    return problem;
}

bool
roger_uses_built_in_dictionary(void)
{
    return config.static_dictionary.bytes == roger_built_in_dictionary().bytes;
}

const char *
roger_mode_name(roger_mode_t which)
{
    return modes[which].name;
}

void
roger_settings_register(int proto_roger)
{
    module_t *preferences = prefs_register_protocol(proto_roger, NULL);

    prefs_register_enum_preference(
        preferences, "mode", "Contact mode",
        "In full contact both directions share a dictionary. In limited contact each has its own, "
        "and feedback is a header alone. With none there is no header.",
        &mode, modes, false);
    prefs_register_filename_preference(preferences, "static_dictionary", "Static dictionary",
                                       "A file whose bytes are the dictionary. Without one, the "
                                       "built-in dictionary for SIP and SDP is used.",
                                       &static_file, false);
    prefs_register_filename_preference(preferences, "user_dictionary", "User dictionary",
                                       "A file whose bytes follow the static dictionary.",
                                       &user_file, false);
    prefs_register_uint_preference(preferences, "max_dd", "Size of the dynamic dictionary",
                                   "How many bytes of earlier messages count.", 10, &max_dd);
    prefs_register_uint_preference(preferences, "reordering", "Interval of reordering",
                                   "How many places a message may come late, from 0 to 11. Above "
                                   "0, a list takes the place of the bit mask.",
                                   10, &reordering);
    register_init_routine(read_settings);
}
