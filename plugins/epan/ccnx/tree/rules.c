/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/rules.h"

enum {
    SHA256_LEN = 32,
    SHA512_LEN = 64,
    T_RSA_OR_VMAC = 5 /* the latter in 2015 */,
};

static void
forbid(ccnx_walk_t *walk, proto_tree *tree, size_t offset, size_t len, const char *what)
{
    if (ccnx_numbering() != CCNX_OF_2015)
        report(walk->findings, tree, CCNX_EI_FORBIDDEN, walk->tvb, offset, len,
               "RFC 8609 does not allow %s", what);
}

void
ccnx_check_fixed_header(ccnx_walk_t *walk, proto_tree *tree)
{
    const uint8_t *plain = walk->packet->plain;
    const unsigned type = plain[CCNX_AT_TYPE];

    if (type == CCNX_RETURN && plain[CCNX_AT_RETURN_CODE] == 0)
        forbid(walk, tree, CCNX_AT_RETURN_CODE, 1, "the return code 0");
    if (type == CCNX_INTEREST && plain[CCNX_AT_RETURN_CODE] != 0)
        forbid(walk, tree, CCNX_AT_RETURN_CODE, 1, "a reserved byte other than 0 in an Interest");
    if (type <= CCNX_RETURN && plain[CCNX_AT_FLAGS] != 0)
        forbid(walk, tree, CCNX_AT_FLAGS, 1, "flags other than 0, since it defines none");
}

static void
count_misfit(ccnx_walk_t *walk, unsigned numberings, const char *what)
{
    for (unsigned i = 0; i < CCNX_NUMBERING_COUNT; i++)
        walk->misfits[i] += numberings >> i & 1;
    if (numberings & ccnx_numbering() && !walk->first_misfit)
        walk->first_misfit = what;
}

/* The numberings in which a TLV is unknown, or is a number of the wrong length. */
static unsigned
misfit_in(const ccnx_tlv_t *tlv)
{
    unsigned numberings = CCNX_ALWAYS & ~tlv->entry->known_in;

    for (unsigned i = 0; i < CCNX_NUMBERING_COUNT && tlv->len > sizeof(uint64_t); i++) {
        if (tlv->entry->meanings[i] && tlv->entry->meanings[i]->format == CCNX_NUMBER)
            numberings |= 1U << i;
    }
    return numberings;
}

static bool
holds_only_zeros(const ccnx_packet_t *packet, const ccnx_tlv_t *tlv)
{
    for (size_t at = tlv->offset; at < MIN(tlv->offset + tlv->len, packet->plain_len); at++) {
        if (packet->plain[at] != 0)
            return false;
    }
    return true;
}

void
ccnx_check_tlv(ccnx_walk_t *walk, const ccnx_tlv_t *tlv)
{
    const ccnx_role_t role = tlv->meaning ? tlv->meaning->role : CCNX_NO_ROLE;
    const unsigned misfit = tlv->entry ? misfit_in(tlv) : CCNX_ALWAYS;

    /* A type that only 2015 knows may as well be a private one, so it is no reason by itself. */
    if (misfit != 0 && misfit != CCNX_ALWAYS)
        count_misfit(walk, misfit,
                     misfit & ccnx_numbering() && misfit != CCNX_SINCE_RFC
                         ? wmem_strdup_printf(walk->findings->pinfo->pool, "%s of type %u",
                                              tlv->place == CCNX_IN_NAME ? "name segment" : "TLV",
                                              tlv->type)
                         : NULL);
    if (role == CCNX_PUBLIC_KEY && walk->algorithm == T_RSA_OR_VMAC)
        count_misfit(walk, CCNX_OF_2015, "public key under algorithm 5");
    if (role == CCNX_PADDING && tlv->place == CCNX_IN_NAME)
        forbid(walk, tlv->tree, tlv->start, CCNX_TL_LEN, "a Pad in a name");
    if (role == CCNX_PADDING && !holds_only_zeros(walk->packet, tlv))
        forbid(walk, tlv->tree, tlv->start, CCNX_TL_LEN, "a Pad with bytes other than 0");
    if (role == CCNX_MESSAGE_HASH && ++walk->message_hashes > 1)
        forbid(walk, tlv->tree, tlv->start, CCNX_TL_LEN, "a second message hash");
    if (walk->packet->plain[CCNX_AT_TYPE] > CCNX_RETURN || tlv->first)
        return;
    if (tlv->depth == 1 && tlv->place == CCNX_IN_MESSAGE && tlv->type == CCNX_T_NAME)
        forbid(walk, tlv->tree, tlv->start, CCNX_TL_LEN,
               walk->uri ? "a second name" : "a name that is not the first TLV of its message");
    if (tlv->place == CCNX_IN_PACKET &&
        (tlv->type == CCNX_T_INTEREST || tlv->type == CCNX_T_OBJECT))
        forbid(walk, tlv->tree, tlv->start, CCNX_TL_LEN,
               "a message that is not the first TLV after the headers");
}

/* Cefore up to 0.11 sends the KeyId of an RSA signature as bare bytes. */
void
ccnx_check_hash(ccnx_walk_t *walk, const ccnx_tlv_t *tlv, bool nested)
{
    if (!nested) {
        const bool like_cefore =
            tlv->meaning->role == CCNX_SIGNER && walk->algorithm == T_RSA_OR_VMAC;

        count_misfit(walk, like_cefore ? CCNX_RFC_8609 : CCNX_SINCE_RFC, "hash that is not a TLV");
        return;
    }

    const unsigned function = ccnx_get16(walk->packet->plain + tlv->offset);
    const size_t len = tlv->len - CCNX_TL_LEN;

    count_misfit(walk, CCNX_OF_2015, "hash that is a TLV");
    if (function == CCNX_T_SHA256 && len != SHA256_LEN)
        forbid(walk, tlv->tree, tlv->offset + 2, 2, "a SHA-256 hash of other than 32 bytes");
    if (function == CCNX_T_SHA512 && len != SHA256_LEN && len != SHA512_LEN)
        forbid(walk, tlv->tree, tlv->offset + 2, 2, "a SHA-512 hash of other than 64 or 32 bytes");
}

void
ccnx_advise_numbering(ccnx_walk_t *walk, proto_tree *tree)
{
    static const char *const senders[] = {"follows RFC 8609", "is from before RFC 8609",
                                          "is Cefore 0.11 or older"};
    const unsigned *misfits = walk->misfits;
    const unsigned least = MIN(misfits[0], MIN(misfits[1], misfits[2]));

    if (!walk->first_misfit || misfits[ccnx_numbering() >> 1] == least)
        return;

    wmem_strbuf_t *advice = wmem_strbuf_new(walk->findings->pinfo->pool, "");

    for (unsigned i = 0; i < CCNX_NUMBERING_COUNT; i++) {
        if (misfits[i] == least)
            wmem_strbuf_append_printf(advice, "%s to %s if the sender %s",
                                      wmem_strbuf_get_len(advice) > 0 ? ", or" : "",
                                      ccnx_numbering_name(1U << i), senders[i]);
    }
    report(walk->findings, tree, CCNX_EI_OTHER_NUMBERS, walk->tvb, 0, 0,
           "Set the preference ccnx.numbers%s. That explains this packet's %s",
           wmem_strbuf_get_str(advice), walk->first_misfit);
}
