/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap/writer.h"

#include "command.h"

enum {
    MAX_FRAME_LEN = 2047,
    MAX_NOTICES = 5,
};

static const struct {
    int encapsulation;
    const char *name, *otherwise;
} kinds[KIND_COUNT] = {
    [KIND_WPAN] = {WTAP_ENCAP_IEEE802_15_4_NOFCS, "802.15.4", "does not parse as 802.15.4"},
    [KIND_BARE] = {WTAP_ENCAP_IEEE802_15_4_NOFCS, "6LoWPAN", "does not parse as 6LoWPAN"},
    [KIND_IPV6] = {WTAP_ENCAP_RAW_IP6, "IPv6", "has another length than its IPv6 header says"},
    [KIND_ETHERNET] = {WTAP_ENCAP_ETHERNET, "Ethernet", "holds no whole IPv6 or 6LoWPAN packet"},
};

static void
append_reversed(GByteArray *frame, const link_address_t *address)
{
    for (size_t i = address->len; i > 0; i--)
        g_byte_array_append(frame, &address->bytes[i - 1], 1);
}

GByteArray *
new_wpan_frame(const link_address_t *source, const link_address_t *destination)
{
    const unsigned modes = (destination->len == 2 ? 0x08 : 0x0c) | (source->len == 2 ? 0x80 : 0xc0);
    /* A data frame of 2006, with one PAN ID, 0xabcd. */
    const uint8_t start[] = {0x41, (uint8_t)(modes | 0x10), 0, 0xcd, 0xab};
    GByteArray *frame = g_byte_array_append(g_byte_array_new(), start, sizeof start);

    append_reversed(frame, destination);
    append_reversed(frame, source);
    return frame;
}

void
notice(writer_t *writer, const char *unit, unsigned number, const char *text)
{
    if (++writer->notices <= MAX_NOTICES)
        warn("%s %u %s", unit, number, text);
}

static bool
ends_in_filler(const GByteArray *frame)
{
    const uint8_t *end = frame->data + frame->len;

    return is_802154_ack(frame->data, frame->len)
               ? frame->len > 3
               : end[-1] == end[-2] && (end[-1] == 0 || end[-1] == 0xff);
}

/* A capture says once for all its frames what they are, and whether they have an FCS. */
void
open_capture(writer_t *writer, const reading_t *first, bool before_sending)
{
    const GByteArray *start = frame_at(first, 0)->bytes;
    unsigned counts[KIND_COUNT] = {0}, with_fcs = 0, with_filler = 0;

    for (unsigned i = 0; i < first->frames->len; i++) {
        const GByteArray *frame = frame_at(first, i)->bytes;
        const kind_t kind = kind_of(frame, writer->source != NULL);

        if (kind && ++counts[kind] > counts[writer->kind])
            writer->kind = kind;
        with_fcs += kind == KIND_WPAN && writer->fcs != FCS_ABSENT && has_fcs(frame);
        with_filler += kind == KIND_WPAN && ends_in_filler(frame);
    }
    if (writer->source && starts_with_802154_header(start->data, start->len) &&
        !starts_with_6lowpan_header(start->data, start->len))
        warn("the first frame starts like an 802.15.4 header; if it is one, leave out --bare");
    if (writer->kind == KIND_WPAN && !starts_with_802154_header(start->data, start->len) &&
        starts_with_6lowpan_header(start->data, start->len))
        warn("the first frame starts like 6LoWPAN without an 802.15.4 header; if so, give --bare");
    if (writer->kind == KIND_WPAN && writer->fcs == FCS_UNKNOWN && with_fcs == 0 &&
        (before_sending || with_filler == counts[KIND_WPAN]))
        warn("the last 2 bytes of each frame may be an FCS that was never filled in. They are kept "
             "as data; give --fcs yes to drop them, or --fcs no");
    writer->some_have_fcs = with_fcs > 0;
    writer->keeps_fcs = writer->kind == KIND_WPAN && with_fcs == counts[KIND_WPAN];
    writer->capture = capture_create(writer->keeps_fcs ? WTAP_ENCAP_IEEE802_15_4
                                                       : kinds[writer->kind].encapsulation);
}

bool
add_to_capture(writer_t *writer, const GByteArray *frame, gint64 time)
{
    const kind_t kind = kind_of(frame, writer->source != NULL);
    const bool wpan = writer->kind == KIND_WPAN,
               good = wpan && writer->fcs != FCS_ABSENT && has_fcs(frame),
               drop = !writer->keeps_fcs && frame->len > FCS_LEN &&
                      (good || (writer->kind <= KIND_BARE && writer->fcs == FCS_PRESENT));

    if ((kind ? kind != writer->kind : writer->kind == KIND_IPV6 && frame->data[0] >> 4 != 6) ||
        (writer->kind <= KIND_BARE && frame->len > MAX_FRAME_LEN))
        return false;

    GByteArray *whole =
        writer->source ? new_wpan_frame(writer->source, writer->destination) : g_byte_array_new();

    g_byte_array_append(whole, frame->data, frame->len - (drop ? FCS_LEN : 0));
    if (time >= 0)
        capture_set_time(writer->capture, time);
    capture_write(writer->capture, whole->data, whole->len);
    g_byte_array_unref(whole);
    writer->shortest = writer->count++ == 0 ? frame->len : MIN(writer->shortest, frame->len);
    writer->longest = MAX(writer->longest, frame->len);
    if (wpan && !good && !drop && writer->some_have_fcs)
        notice(writer, "frame", writer->count,
               writer->keeps_fcs ? "ends in no good FCS, unlike the first frames"
                                 : "ends in no good FCS, unlike others; all its bytes are taken as "
                                   "data, unless you give --fcs yes");
    else if (!kind)
        notice(writer, "frame", writer->count, kinds[writer->kind].otherwise);
    return true;
}

void
close_capture(writer_t *writer)
{
    const char *kind = writer->keeps_fcs ? "802.15.4 with FCS" : kinds[writer->kind].name;
    char *lengths = writer->shortest == writer->longest
                        ? g_strdup_printf("%u", writer->longest)
                        : g_strdup_printf("%u to %u", writer->shortest, writer->longest);

    (void)capture_close(writer->capture);
    if (writer->notices > MAX_NOTICES)
        warn("%u more notices like those are not shown", writer->notices - MAX_NOTICES);
    warn("wrote %u frame%s of %s byte%s (%s), and left out %u line%s with hex", writer->count,
         writer->count == 1 ? "" : "s", lengths, writer->longest == 1 ? "" : "s", kind,
         writer->left_out, writer->left_out == 1 ? "" : "s");
    g_free(lengths);
}
