/* What differs between Wireshark versions in the dissectors' interface.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_VERSIONS_H
#define COMMON_VERSIONS_H

#include <stdbool.h>

#include <epan/packet.h>
#include <ws_version.h>

#define WIRESHARK_SINCE(major, minor)                                                              \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

/* The type of a preference, and of what a heuristic returns. */
#if WIRESHARK_SINCE(4, 4)
typedef bool wireshark_bool_t;
#else
typedef gboolean wireshark_bool_t;
#endif

#if !WIRESHARK_SINCE(4, 6)
#define dissector_try_uint_with_data dissector_try_uint_new
#define get_data_source_description get_data_source_name
#endif

/* What the function that starts a statistic returns. */
#if WIRESHARK_SINCE(4, 6)
#define STAT_INIT_RESULT bool
#define RETURN_STAT_INIT(started) return started
#else
#define STAT_INIT_RESULT void
#define RETURN_STAT_INIT(started) (void)(started)
#endif

/* Whether a table remembers the descriptions of its choices for Decode As apart from their list. */
#define DESCRIPTIONS_ARE_INDEXED WIRESHARK_SINCE(4, 6)

/* The line that the tree shows for an item. */
static inline void
fill_item_label(const proto_item *item, char label[ITEM_LABEL_LENGTH])
{
#if WIRESHARK_SINCE(4, 6)
    proto_item_fill_label(PITEM_FINFO(item), label, NULL);
#else
    proto_item_fill_label(PITEM_FINFO(item), label);
#endif
}

/* The function that gives these names moves between headers, so they are taken from a field. */
static inline const char *
ip_protocol_name(int number)
{
    const header_field_info *field = proto_registrar_get_byname("ipv6.nxt");

    return field && field->display & BASE_EXT_STRING
               ? val_to_str_ext_const((uint32_t)number, (value_string_ext *)field->strings,
                                      "Unknown")
               : "Unknown";
}

/* In 4.0, reassembly prepends the frames it used to a list in pinfo, which a copy must free. */
static inline void
free_added_dependencies(packet_info *copy _U_, const packet_info *original _U_)
{
#if !WIRESHARK_SINCE(4, 2)
    while (copy->dependent_frames != original->dependent_frames)
        copy->dependent_frames =
            g_slist_delete_link(copy->dependent_frames, copy->dependent_frames);
#endif
}

/* For the one file that defines the plugin's symbols. */
#if WIRESHARK_SINCE(4, 4)
#include <wsutil/plugins.h>
#define DESCRIBE_PLUGIN                                                                            \
    WS_DLL_PUBLIC_DEF uint32_t plugin_describe(void)                                               \
    {                                                                                              \
        return WS_PLUGIN_DESC_DISSECTOR;                                                           \
    }
#else
#define DESCRIBE_PLUGIN
#endif

#endif
