/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "pcap.h"

#include <stdlib.h>

#include <wsutil/crc16.h>

#include "capture.h"
#include "command.h"
#include "framing.h"

enum {
    FCS_LEN = 2,
    MIN_FRAME_LEN = 3,
    MAX_FRAME_LEN = 2047,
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

static bool
has_fcs(const GByteArray *frame)
{
    return frame->len >= MIN_FRAME_LEN + FCS_LEN &&
           crc16_ccitt_seed(frame->data, frame->len, 0) == 0xffff;
}

static void
check_frames(const GPtrArray *frames, bool bare)
{
    const GByteArray *first = frames->pdata[0];
    const bool framed = starts_with_802154_header(first->data, first->len);

    if (bare && framed && !starts_with_6lowpan_header(first->data, first->len))
        warn("the first frame starts like an 802.15.4 header; if it is one, leave out --bare");
    if (!bare && !framed && starts_with_6lowpan_header(first->data, first->len))
        warn("the first frame starts like 6LoWPAN without an 802.15.4 header; if so, give --bare");
    for (unsigned i = 0; i < frames->len; i++) {
        const GByteArray *frame = frames->pdata[i];

        if (frame->len > MAX_FRAME_LEN)
            fail(
                "frame %u has %u bytes, more than 802.15.4 allows; put a blank line between frames",
                i + 1, frame->len);
    }
}

/* A capture says once for all its frames whether they have an FCS. */
static void
write_frames(const GPtrArray *frames)
{
    unsigned with_fcs = 0;

    for (unsigned i = 0; i < frames->len; i++)
        with_fcs += has_fcs(frames->pdata[i]);

    const bool all = with_fcs == frames->len;
    capture_t *capture =
        capture_create(all ? WTAP_ENCAP_IEEE802_15_4 : WTAP_ENCAP_IEEE802_15_4_NOFCS);

    for (unsigned i = 0; i < frames->len; i++) {
        const GByteArray *frame = frames->pdata[i];

        capture_write(capture, frame->data, frame->len - (!all && has_fcs(frame) ? FCS_LEN : 0));
        if (with_fcs > 0 && !has_fcs(frame))
            warn("frame %u ends in no good FCS, unlike others; all its bytes are taken as data",
                 i + 1);
    }
    (void)capture_close(capture);
}

int
run_pcap(const reading_t *input, const link_address_t *source, const link_address_t *destination)
{
    check_frames(input->frames, source != NULL);
    if (!source) {
        write_frames(input->frames);
        return EXIT_SUCCESS;
    }

    capture_t *capture = capture_create(WTAP_ENCAP_IEEE802_15_4_NOFCS);

    for (unsigned i = 0; i < input->frames->len; i++) {
        const GByteArray *payload = input->frames->pdata[i];
        GByteArray *frame = new_wpan_frame(source, destination);

        g_byte_array_append(frame, payload->data, payload->len);
        capture_write(capture, frame->data, frame->len);
        g_byte_array_unref(frame);
    }
    (void)capture_close(capture);
    return EXIT_SUCCESS;
}
