/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "convert.h"

#include "tcp.h"

static void
append_compressed(const rewrite_t *rewrite, const uint8_t *plain, learner_t *learner,
                  GByteArray *out)
{
    static uint8_t bytes[CCNXZ_ENCODE_BOUND(CCNX_MAX_LEN)];
    const size_t len = ccnxz_encode(plain, rewrite->context, rewrite->options,
                                    learner ? learner_match : NULL, learner, bytes);

    g_byte_array_append(out, bytes, (unsigned)len);
}

static void
send_exchange(rewrite_t *rewrite, bool reply, GByteArray *plain)
{
    GByteArray *compressed = g_byte_array_new();

    append_compressed(rewrite, plain->data, NULL, compressed);
    rewrite_insert(rewrite, reply, compressed);
    rewrite->totals.exchanges++;
    rewrite->totals.exchange_bytes += compressed->len;
    g_byte_array_unref(compressed);
    g_byte_array_unref(plain);
}

/* In a stream, the exchange can only go in where both directions are between packets. */
static bool
may_exchange(const rewrite_t *rewrite, const GByteArray *out)
{
    const stream_t *back = &rewrite->receiver->stream;

    return out->len == 0 && back->passing + back->head_len == 0 && !back->adrift &&
           (!back->held || back->held->len + back->begun->len == 0);
}

static size_t
count_values(const uint8_t *plain, size_t len, bool manifests)
{
    ccnx_nesting_t nesting = ccnx_nesting_new(plain, manifests);
    size_t values = 0;

    for (size_t at = CCNX_FIXED_LEN; at < len; ccnx_leave(&nesting, at)) {
        const size_t value_len = ccnx_get16(plain + at + 2);
        const size_t raw =
            ccnx_enter(&nesting, at, ccnx_get16(plain + at), value_len) ? 0 : value_len;

        values += raw;
        at += CCNX_TL_LEN + raw;
    }
    return values;
}

void
compress_packet(rewrite_t *rewrite, const ccnx_packet_t *packet, GByteArray *out)
{
    const unsigned start = out->len;
    learner_t **learner = &rewrite->sender->learner;
    GByteArray *dictionary, *ack;

    if (packet->compressed || packet->footer.bytes || packet->dictionary.bytes ||
        packet->ack.bytes ||
        !ccnxz_can_encode(packet->plain, packet->plain_len, rewrite->options)) {
        g_byte_array_append(out, packet->input.bytes, (unsigned)packet->len);
        rewrite->totals.unchanged++;
        return;
    }
    if (rewrite->learn && !*learner)
        *learner = learner_new(rewrite->options);
    if (rewrite->surveying)
        learner_survey(*learner, packet->plain);
    else if (*learner && may_exchange(rewrite, out) &&
             learner_observe(*learner, packet->plain, &dictionary, &ack)) {
        send_exchange(rewrite, false, dictionary);
        send_exchange(rewrite, true, ack);
    }
    append_compressed(rewrite, packet->plain, *learner, out);
    rewrite->totals.packets++;
    rewrite->totals.before += packet->plain_len;
    rewrite->totals.after += out->len - start;
    rewrite->totals.values +=
        count_values(packet->plain, packet->plain_len, rewrite->options.manifests);
}

void
expand_packet(rewrite_t *rewrite, const ccnx_packet_t *packet, GByteArray *out)
{
    const unsigned context = ccnx_context_of(packet), start = out->len;
    const ccnxz_items_t *definitions = packet->footer.bytes ? &packet->footer : &packet->dictionary;
    const ccnxz_receipt_t *receipt = NULL;

    if (packet->ack.bytes && !ccnx_is_damaged(packet))
        receipt = ccnxz_acknowledge(rewrite->receiver->dictionaries, context, packet->ack,
                                    packet->input.now);
    if (definitions->bytes && !ccnx_is_damaged(packet))
        receipt =
            ccnxz_learn(rewrite->sender->dictionaries, context, *definitions, packet->input.now);
    /* Without a SEQNUM it may be something else, which must not be lost. */
    if (!packet->footer.bytes && receipt && receipt->outcome != CCNXZ_NO_SEQNUM) {
        rewrite->totals.exchanges++;
        rewrite->totals.exchange_bytes += packet->len;
        return;
    }

    /* A footer goes too, even one that the packet length counted. */
    const size_t len = packet->footer.bytes ? packet->footer.packet_len : packet->plain_len;

    g_byte_array_append(out, packet->plain, (unsigned)len);
    ccnx_put16(out->data + start + CCNX_AT_PACKET_LEN, len);
    if (!packet->compressed) {
        rewrite->totals.unchanged++;
        return;
    }
    rewrite->totals.packets++;
    rewrite->totals.before += len;
    rewrite->totals.after += packet->len;
}
