/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "decompress/sum.h"

#include <epan/in_cksum.h>

#include "decompress/trace.h"

unsigned
ghc_checksum(const uint8_t *source, const uint8_t *destination, unsigned protocol,
             const uint8_t *message, unsigned len)
{
    const unsigned field = ghc_checksum_offset(protocol);
    uint8_t pseudo_header[GHC_IPV6_LEN] = {[GHC_IPV6_LEN - 1] = (uint8_t)protocol};
    vec_t pieces[3];

    memcpy(pseudo_header, source, GHC_ADDRESS_LEN);
    memcpy(pseudo_header + GHC_ADDRESS_LEN, destination, GHC_ADDRESS_LEN);
    ghc_put16(pseudo_header + 34, len);
    SET_CKSUM_VEC_PTR(pieces[0], pseudo_header, sizeof pseudo_header);
    SET_CKSUM_VEC_PTR(pieces[1], message, (int)field);
    SET_CKSUM_VEC_PTR(pieces[2], message + field + 2, (int)(len - field - 2));

    const unsigned sum = g_ntohs((uint16_t)in_cksum(pieces, G_N_ELEMENTS(pieces)));

    return sum ? sum : 0xffff;
}

ghc_headers_t
ghc_headers_of(const ghc_reading_t *reading)
{
    ghc_headers_t headers = {.ports = {0}};

    memcpy(headers.addresses, ghc_innermost_address(reading, GHC_SRC), sizeof headers.addresses);
    if (reading->last->protocol == GHC_PROTO_UDP && reading->last->fields_read)
        memcpy(headers.ports, reading->datagram + reading->last->header_offset,
               sizeof headers.ports);
    return headers;
}

/* The checksum covers len bytes of the datagram, from a place in a word that is odd or even. */
static void
add_weights(const uint8_t *origins, unsigned len, unsigned place, ghc_equation_t *equation)
{
    for (unsigned i = 0; i < len; i++) {
        if (origins[i]) {
            uint16_t *weight = &equation->weights[origins[i] - 1];

            *weight = (uint16_t)((*weight + ((place + i) % 2 ? 1U : 0x100U)) % GHC_MODULUS);
        }
    }
}

void
ghc_make_equation(const ghc_reading_t *reading, ghc_equation_t *equation)
{
    const uint8_t *datagram = reading->datagram, *origins = ghc_trace_addresses(reading);
    ghc_upper_layer_t upper;

    *equation = (ghc_equation_t){.error = (uint16_t)reading->sum.error};
    (void)ghc_ipv6_upper_layer(datagram, reading->len, &upper);
    add_weights(origins + (upper.source - datagram), GHC_ADDRESS_LEN, 0, equation);
    add_weights(origins + (upper.header - datagram) + GHC_IPV6_DST, upper.shared, 0, equation);
    if (!reading->copied)
        return;
    if (upper.shared < GHC_ADDRESS_LEN)
        add_weights(origins + (upper.route_end - datagram), GHC_ADDRESS_LEN - upper.shared,
                    upper.shared, equation);
    add_weights(origins + upper.offset, reading->len - upper.offset, 0, equation);
}

unsigned
ghc_error_with(const ghc_equation_t *equation, const ghc_headers_t *shown,
               const ghc_headers_t *meant)
{
    const uint8_t *from = (const uint8_t *)shown->addresses,
                  *to = (const uint8_t *)meant->addresses;
    int error = equation->error;

    for (unsigned at = 0; at < sizeof shown->addresses; at++)
        error -= equation->weights[at] * (int16_t)(to[at] - from[at]);
    for (unsigned at = 0;
         at < sizeof shown->ports && memcmp(shown->ports, meant->ports, sizeof shown->ports) != 0;
         at += 2)
        error -= (int)ghc_get16(meant->ports + at) - (int)ghc_get16(shown->ports + at);
    return (unsigned)(error % GHC_MODULUS + GHC_MODULUS) % GHC_MODULUS;
}
