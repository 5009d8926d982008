/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "vectors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "capture.h"
#include "check/cases.h"
#include "check/rules.h"
#include "checksum.h"
#include "command.h"
#include "input/hex.h"
#include "ipv6.h"
#include "nhc_codes.h"
#include "pcap/writer.h"

enum {
    PORT = 7400,
    HOP_LIMIT = 255,
    NO_NEXT_HEADER = 59,
    DESTINATION_OPTIONS = 60,
    ADDRESSES_LEN = 2 * GHC_ADDRESS_LEN,
};

static const char *const validities[] = {
    [VALID] = "valid", [INVALID] = "invalid", [EITHER] = "either"};
static capture_t *capture;

static void
print_json_bytes(const char *name, const uint8_t *bytes, size_t len)
{
    printf(",\n   \"%s\": \"", name);
    hex_print(bytes, len);
    printf("\"");
}

static void
write_json(const case_t *test, const verdict_t *verdict, unsigned index)
{
    const rule_t rule = last_rule(verdict->rules);

    printf("%s\n  {\"name\": \"%s\", \"frame\": %u, \"framing\": \"%s\", \"expect\": \"%s\",\n"
           "   \"rule\": \"%s\", \"rule_text\": \"%s\"",
           index > 0 ? "," : "[", test->name, index + 1,
           test->framing == GHC_HEADER ? "header" : "payload", validities[verdict->validity],
           rule_name(rule), rule_text(rule));
    print_json_bytes("source", test->dictionary.bytes, GHC_ADDRESS_LEN);
    print_json_bytes("destination", test->dictionary.bytes + GHC_ADDRESS_LEN, GHC_ADDRESS_LEN);
    print_json_bytes("bytecode", test->bytes->data, test->bytes->len);
    if (verdict->validity != INVALID)
        print_json_bytes("output", verdict->output->data, verdict->output->len);
    printf("}");
}

static void
print_c_bytes(const uint8_t *bytes, size_t len)
{
    printf("     (const unsigned char *)\"");
    for (size_t i = 0; i < len; i++)
        printf("%s\\x%02x", i > 0 && i % 16 == 0 ? "\"\n     \"" : "", bytes[i]);
    printf("\",\n");
}

static void
write_c(const case_t *test, const verdict_t *verdict, unsigned index)
{
    static const char *const constants[] = {
        [VALID] = "VALID", [INVALID] = "INVALID", [EITHER] = "EITHER"};
    const unsigned output_len = verdict->validity == INVALID ? 0 : verdict->output->len;

    if (index == 0)
        printf("/* Test cases for a GHC decoder (RFC 7400), from ghctool vectors. */\n"
               "#ifndef GHC_VECTORS_H\n#define GHC_VECTORS_H\n\n"
               "/* EITHER: the RFC leaves room, so a decoder may give the output or refuse. */\n"
               "enum ghc_vector_expect { GHC_VECTOR_VALID, GHC_VECTOR_INVALID, GHC_VECTOR_EITHER "
               "};\n\n"
               "static const struct ghc_vector {\n"
               "    const char *name, *rule;\n"
               "    enum ghc_vector_expect expect;\n"
               "    int is_header; /* the bytecode of an extension header, which ends at STOP */\n"
               "    unsigned bytecode_len, output_len;\n"
               "    const unsigned char *source, *destination, *bytecode, *output;\n"
               "} ghc_vectors[] = {\n");
    printf("    {\"%s\", \"%s\", GHC_VECTOR_%s, %d, %u, %u,\n", test->name,
           rule_name(last_rule(verdict->rules)), constants[verdict->validity],
           test->framing == GHC_HEADER, test->bytes->len, output_len);
    print_c_bytes(test->dictionary.bytes, GHC_ADDRESS_LEN);
    print_c_bytes(test->dictionary.bytes + GHC_ADDRESS_LEN, GHC_ADDRESS_LEN);
    print_c_bytes(test->bytes->data, test->bytes->len);
    print_c_bytes(verdict->output->data, output_len);
    printf("    },\n");
}

/* A payload goes in UDP, and a header's bytecode makes a Destination Options header. */
static GByteArray *
new_datagram(const case_t *test, const GByteArray *output)
{
    const bool udp = test->framing == GHC_PAYLOAD;
    const unsigned upper_len = output->len + (udp ? GHC_UDP_LEN : 2);
    uint8_t headers[GHC_IPV6_LEN + GHC_UDP_LEN] = {
        0x60, [6] = udp ? GHC_PROTO_UDP : DESTINATION_OPTIONS,
        HOP_LIMIT, [GHC_IPV6_LEN] = NO_NEXT_HEADER};
    uint8_t *upper = headers + GHC_IPV6_LEN;
    GByteArray *datagram = g_byte_array_new();

    ghc_put16(headers + 4, upper_len);
    memcpy(headers + GHC_IPV6_SRC, test->dictionary.bytes, ADDRESSES_LEN);
    if (udp) {
        ghc_put16(upper, PORT);
        ghc_put16(upper + 2, PORT);
        ghc_put16(upper + 4, upper_len);

        const uint32_t sum = checksum_add(GHC_PROTO_UDP + upper_len, headers + GHC_IPV6_SRC,
                                          ADDRESSES_LEN + GHC_UDP_LEN);

        ghc_put16(upper + GHC_UDP_CHECKSUM,
                  checksum_finish(checksum_add(sum, output->data, output->len)));
    }
    g_byte_array_append(datagram, headers, GHC_IPV6_LEN + upper_len - output->len);
    return g_byte_array_append(datagram, output->data, output->len);
}

static void
write_datagram(const case_t *test, const verdict_t *verdict, unsigned index)
{
    GByteArray *datagram = new_datagram(test, verdict->output);

    if (index == 0)
        capture = capture_create(WTAP_ENCAP_RAW_IP6);
    if (verdict->validity != INVALID)
        capture_write(capture, datagram->data, datagram->len);
    g_byte_array_unref(datagram);
}

static void
write_frame(const case_t *test, const verdict_t *verdict, unsigned index)
{
    /* Both addresses in full, a compressed next header, and a hop limit of 255. With 64, the RF4CE
     * heuristic of Wireshark 4.4 would claim the short frames. */
    static const uint8_t iphc[] = {0x7f, 0x00}, udp_nhc = NHC_GHC_UDP;
    static const uint8_t header_nhc[] = {NHC_GHC_EXT | EID_DESTINATION << 1, NO_NEXT_HEADER};
    GByteArray *frame = new_wpan_frame(&(link_address_t){{0, 1}, 2}, &(link_address_t){{0, 2}, 2});
    GByteArray *datagram = new_datagram(test, verdict->output);

    if (index == 0)
        capture = capture_create(WTAP_ENCAP_IEEE802_15_4_NOFCS);
    g_byte_array_append(frame, iphc, sizeof iphc);
    g_byte_array_append(frame, test->dictionary.bytes, ADDRESSES_LEN);
    if (test->framing == GHC_HEADER) {
        g_byte_array_append(frame, header_nhc, sizeof header_nhc);
    } else {
        g_byte_array_append(frame, &udp_nhc, 1);
        g_byte_array_append(frame, datagram->data + GHC_IPV6_LEN, 4);
        g_byte_array_append(frame, datagram->data + GHC_IPV6_LEN + GHC_UDP_CHECKSUM, 2);
    }
    g_byte_array_append(frame, test->bytes->data, test->bytes->len);
    capture_write(capture, frame->data, frame->len);
    g_byte_array_unref(frame);
    g_byte_array_unref(datagram);
}

int
run_vectors(const char *format)
{
    static const struct {
        const char *name, *ending;
        void (*write)(const case_t *test, const verdict_t *verdict, unsigned index);
    } formats[] = {
        {"json", "\n]\n", write_json},
        {"c",
         "};\n\n#define GHC_VECTOR_COUNT (sizeof ghc_vectors / sizeof *ghc_vectors)\n\n#endif\n",
         write_c},
        {"pcap", NULL, write_frame},
        {"datagrams", NULL, write_datagram},
    };
    size_t chosen = 0;

    while (format && strcmp(format, formats[chosen].name) != 0) {
        if (++chosen == G_N_ELEMENTS(formats))
            fail("--format: '%s' is not json, c, pcap or datagrams", format);
    }

    GPtrArray *cases = named_cases();

    for (unsigned i = 0; i < cases->len; i++) {
        const case_t *test = cases->pdata[i];
        const verdict_t verdict =
            judge(&test->dictionary, test->framing, test->bytes->data, test->bytes->len);

        formats[chosen].write(test, &verdict, i);
        g_byte_array_unref(verdict.output);
    }
    g_ptr_array_unref(cases);
    if (capture)
        (void)capture_close(capture);
    else
        printf("%s", formats[chosen].ending);
    return EXIT_SUCCESS;
}
