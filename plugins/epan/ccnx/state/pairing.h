/* Pairs each request with its answer, on the first pass.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_PAIRING_H
#define CCNX_PAIRING_H

#include <stdbool.h>

#include <epan/packet.h>

typedef struct {
    const uint8_t *bytes; /* NULL if it is not there */
    size_t len;
} ccnx_bytes_t;

/* What a packet asks for, or what it offers. */
typedef struct {
    unsigned request_type; /* the packet type that asks */
    unsigned request_id;   /* of CCNinfo */
    ccnx_bytes_t name, keyid, hash;
    bool sha512;
    bool lasting; /* it takes any number of answers */
    bool prefix;  /* an answer's name may have one more segment */
} ccnx_subject_t;

typedef struct {
    uint32_t request_frame, answer_frame;
    nstime_t request_time;
} ccnx_pairing_t;

void ccnx_pairing_register(void);

const ccnx_pairing_t *ccnx_ask(packet_info *pinfo, const ccnx_subject_t *subject);

/* An Interest Return repeats the Interest. Each of the next two answers every copy of the request,
 * and gives the last, or NULL. */
const ccnx_pairing_t *ccnx_return(packet_info *pinfo, const ccnx_subject_t *subject);

/* An answer meets the name and every restriction. The hashed bytes are NULL if they are cut. */
const ccnx_pairing_t *ccnx_answer(packet_info *pinfo, const ccnx_subject_t *subject,
                                  ccnx_bytes_t hashed);

#endif
