/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap/writer.h"

#include "command.h"
#include "framing.h"
#include "pcap/judge.h"

enum {
    MAX_FRAME_LEN = 2047,
    MAX_NOTICES = 5,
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
notice(writer_t *writer, const char *text)
{
    if (++writer->notices <= MAX_NOTICES)
        warn("frame %u %s", writer->count, text);
}

/* A capture says once for all its frames what they are, and whether they have an FCS. */
void
open_capture(writer_t *writer, const reading_t *first)
{
    const GByteArray *start = frame_at(first, 0)->bytes;
    const bool framed = starts_with_802154_header(start->data, start->len),
               bare = starts_with_6lowpan_header(start->data, start->len);
    unsigned with_fcs = 0, datagrams = 0;

    for (unsigned i = 0; i < first->frames->len && !writer->source; i++) {
        with_fcs += has_fcs(frame_at(first, i)->bytes);
        datagrams += is_ipv6_datagram(frame_at(first, i)->bytes);
    }
    if (writer->source && framed && !bare)
        warn("the first frame starts like an 802.15.4 header; if it is one, leave out --bare");
    if (!writer->source && !framed && bare && datagrams == 0)
        warn("the first frame starts like 6LoWPAN without an 802.15.4 header; if so, give --bare");
    writer->encapsulation = 2 * datagrams > first->frames->len ? WTAP_ENCAP_RAW_IP6
                            : with_fcs == first->frames->len   ? WTAP_ENCAP_IEEE802_15_4
                                                               : WTAP_ENCAP_IEEE802_15_4_NOFCS;
    writer->some_have_fcs = with_fcs > 0;
    writer->capture = capture_create(writer->encapsulation);
}

bool
add_to_capture(writer_t *writer, const GByteArray *frame, gint64 time)
{
    const bool ipv6 = writer->encapsulation == WTAP_ENCAP_RAW_IP6, wpan = !ipv6 && !writer->source;

    if (ipv6 ? frame->data[0] >> 4 != 6 || (!is_ipv6_datagram(frame) && parses(frame, false))
             : frame->len > MAX_FRAME_LEN || (wpan && is_ipv6_datagram(frame)))
        return false;

    GByteArray *whole =
        writer->source ? new_wpan_frame(writer->source, writer->destination) : g_byte_array_new();
    const bool fcs = wpan && has_fcs(frame);

    g_byte_array_append(
        whole, frame->data,
        frame->len - (fcs && writer->encapsulation != WTAP_ENCAP_IEEE802_15_4 ? FCS_LEN : 0));
    if (time >= 0)
        capture_set_time(writer->capture, time);
    capture_write(writer->capture, whole->data, whole->len);
    g_byte_array_unref(whole);
    writer->shortest = writer->count++ == 0 ? frame->len : MIN(writer->shortest, frame->len);
    writer->longest = MAX(writer->longest, frame->len);
    if (wpan && !fcs && writer->some_have_fcs)
        notice(writer, writer->encapsulation == WTAP_ENCAP_IEEE802_15_4
                           ? "ends in no good FCS, unlike the first frames"
                           : "ends in no good FCS, unlike others; all its bytes are taken as data");
    else if (!parses(frame, writer->source != NULL))
        notice(writer, ipv6   ? "has another length than its IPv6 header says"
                       : wpan ? "does not parse as 802.15.4"
                              : "does not parse as 6LoWPAN");
    return true;
}

void
close_capture(writer_t *writer)
{
    const char *kind = writer->encapsulation == WTAP_ENCAP_RAW_IP6        ? "IPv6"
                       : writer->source                                   ? "6LoWPAN"
                       : writer->encapsulation == WTAP_ENCAP_IEEE802_15_4 ? "802.15.4 with FCS"
                                                                          : "802.15.4";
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
