/* Named members of a JSON object.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_JSON_H
#define COMMON_JSON_H

#include <stdbool.h>

#include <wsutil/json_dumper.h>

static inline void
put_text(json_dumper *json, const char *name, const char *text)
{
    json_dumper_set_member_name(json, name);
    json_dumper_value_string(json, text);
}

static inline void
put_number(json_dumper *json, const char *name, unsigned number)
{
    json_dumper_set_member_name(json, name);
    json_dumper_value_anyf(json, "%u", number);
}

static inline void
put_flag(json_dumper *json, const char *name, bool flag)
{
    json_dumper_set_member_name(json, name);
    json_dumper_value_anyf(json, "%s", flag ? "true" : "false");
}

static inline void
begin_list(json_dumper *json, const char *name)
{
    json_dumper_set_member_name(json, name);
    json_dumper_begin_array(json);
}

#endif
