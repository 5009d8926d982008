/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/pairing.h"

#include "codec/tlv.h"

enum {
    ADDRESS_LEN = 16,
    HASH_KEY_LEN = 32, /* SHA-512 may be cut to this */
    SHA512_LEN = 64,
    /* Of the open requests under one key, only the newest are tried. */
    MAX_TRIED = 256,
};

typedef struct {
    uint8_t address[ADDRESS_LEN];
    uint32_t port;
    bool any_node; /* a broadcast, or the destination that a cooked capture leaves out */
} end_t;

typedef struct request {
    ccnx_subject_t subject;
    end_t from, to;
    ccnx_pairing_t *pairing;
    struct request *older;
} request_t;

/* A name or a hash. It carries its own hash value, so that this is worked out once. */
typedef struct {
    ccnx_bytes_t bytes;
    unsigned hash;
} shelf_key_t;

/* The open requests with one key, from the newest. */
typedef struct {
    shelf_key_t key;
    request_t *newest;
} shelf_t;

typedef struct {
    const ccnx_subject_t *subject;
    bool (*fits)(const ccnx_subject_t *asked, const ccnx_subject_t *offered);
    end_t from, to;
    uint32_t frame;
    const ccnx_pairing_t *newest;
} answer_t;

static wmem_map_t *shelves;
static unsigned open_by_hash[2]; /* SHA-256 and SHA-512, so that no answer is hashed in vain */
static unsigned open_by_prefix;

static bool
same_bytes(ccnx_bytes_t a, ccnx_bytes_t b)
{
    return !a.bytes == !b.bytes && a.len == b.len &&
           (!a.bytes || memcmp(a.bytes, b.bytes, a.len) == 0);
}

static shelf_key_t
key_for(ccnx_bytes_t bytes)
{
    return (shelf_key_t){bytes, wmem_strong_hash(bytes.bytes, bytes.len)};
}

static unsigned
hash_key(const void *key)
{
    return ((const shelf_key_t *)key)->hash;
}

static gboolean
same_key(const void *a, const void *b)
{
    return same_bytes(((const shelf_key_t *)a)->bytes, ((const shelf_key_t *)b)->bytes);
}

static void
forget_requests(void)
{
    shelves = wmem_map_new(wmem_file_scope(), hash_key, same_key);
    open_by_hash[0] = open_by_hash[1] = open_by_prefix = 0;
}

void
ccnx_pairing_register(void)
{
    register_init_routine(forget_requests);
}

static bool
is_group(const address *destination)
{
    const uint8_t *bytes = destination->data;

    return (destination->type == AT_ETHER && bytes[0] & 1) ||
           (destination->type == AT_IPv4 && bytes[0] >= 224) ||
           (destination->type == AT_IPv6 && bytes[0] == 0xff);
}

static end_t
end_of(const packet_info *pinfo, bool destination)
{
    const address *node = destination ? &pinfo->dst : &pinfo->src;
    end_t end = {.port = destination ? pinfo->destport : pinfo->srcport,
                 .any_node =
                     destination && (node->len == 0 || is_group(node) || is_group(&pinfo->dl_dst))};

    if (node->len > 0)
        memcpy(end.address, node->data, MIN((size_t)node->len, sizeof end.address));
    return end;
}

static bool
same_end(const end_t *a, const end_t *b)
{
    return a->port == b->port && memcmp(a->address, b->address, ADDRESS_LEN) == 0;
}

/* A node does not hear its own broadcast. */
static bool
reaches(const end_t *from, const end_t *to, const end_t *node)
{
    return same_end(to, node) || (to->any_node && to->port == node->port && !same_end(from, node));
}

static shelf_key_t
key_of(const ccnx_subject_t *subject)
{
    return key_for(subject->hash.bytes
                       ? (ccnx_bytes_t){subject->hash.bytes, MIN(subject->hash.len, HASH_KEY_LEN)}
                       : subject->name);
}

static uint8_t *
move_bytes(ccnx_bytes_t *bytes, uint8_t *to)
{
    if (bytes->bytes)
        bytes->bytes = memcpy(to, bytes->bytes, bytes->len);
    return to + bytes->len;
}

static void
count_open(const ccnx_subject_t *subject, int change)
{
    if (subject->hash.bytes)
        open_by_hash[subject->sha512] += (unsigned)change;
    if (subject->prefix)
        open_by_prefix += (unsigned)change;
}

const ccnx_pairing_t *
ccnx_ask(packet_info *pinfo, const ccnx_subject_t *subject)
{
    const shelf_key_t key = key_of(subject);
    shelf_t *shelf = wmem_map_lookup(shelves, &key);
    request_t *request = wmem_alloc(wmem_file_scope(), sizeof *request + subject->name.len +
                                                           subject->keyid.len + subject->hash.len);
    uint8_t *room = (uint8_t *)(request + 1);

    if (!shelf) {
        shelf = wmem_alloc(wmem_file_scope(), sizeof *shelf + key.bytes.len);
        *shelf = (shelf_t){key, NULL};
        (void)move_bytes(&shelf->key.bytes, (uint8_t *)(shelf + 1));
        wmem_map_insert(shelves, &shelf->key, shelf);
    }
    *request = (request_t){*subject, end_of(pinfo, false), end_of(pinfo, true),
                           wmem_new(wmem_file_scope(), ccnx_pairing_t), shelf->newest};
    *request->pairing = (ccnx_pairing_t){pinfo->num, 0, pinfo->abs_ts};
    room = move_bytes(&request->subject.name, room);
    room = move_bytes(&request->subject.keyid, room);
    (void)move_bytes(&request->subject.hash, room);
    shelf->newest = request;
    count_open(subject, 1);
    return request->pairing;
}

/* Of the copies of a lasting request, the newest stays open. */
static void
answer_shelf(answer_t *answer, shelf_key_t key)
{
    shelf_t *shelf = wmem_map_lookup(shelves, &key);
    request_t **link = shelf ? &shelf->newest : NULL;
    const request_t *kept = NULL;

    for (unsigned tried = 0; link && *link && tried < MAX_TRIED; tried++) {
        request_t *request = *link;
        ccnx_pairing_t *pairing = request->pairing;

        if (request->subject.request_type != answer->subject->request_type ||
            request->subject.request_id != answer->subject->request_id ||
            !reaches(&request->from, &request->to, &answer->from) ||
            !reaches(&answer->from, &answer->to, &request->from) ||
            !answer->fits(&request->subject, answer->subject)) {
            link = &request->older;
            continue;
        }
        if (!pairing->answer_frame)
            pairing->answer_frame = answer->frame;
        if (!answer->newest || pairing->request_frame > answer->newest->request_frame)
            answer->newest = pairing;
        if (request->subject.lasting && !(kept && same_end(&kept->from, &request->from))) {
            kept = request;
            link = &request->older;
            continue;
        }
        *link = request->older;
        count_open(&request->subject, -1);
        wmem_free(wmem_file_scope(), request);
    }
    if (shelf && !shelf->newest)
        wmem_free(wmem_file_scope(), wmem_map_remove(shelves, &key));
}

static bool
is_repeated(const ccnx_subject_t *asked, const ccnx_subject_t *returned)
{
    return same_bytes(asked->name, returned->name) && same_bytes(asked->keyid, returned->keyid) &&
           same_bytes(asked->hash, returned->hash);
}

const ccnx_pairing_t *
ccnx_return(packet_info *pinfo, const ccnx_subject_t *subject)
{
    answer_t answer = {subject,    is_repeated, end_of(pinfo, false), end_of(pinfo, true),
                       pinfo->num, NULL};

    answer_shelf(&answer, key_of(subject));
    return answer.newest;
}

static ccnx_bytes_t
without_last_segment(ccnx_bytes_t name)
{
    size_t last = 0;

    for (size_t at = 0; at + CCNX_TL_LEN <= name.len;
         at += CCNX_TL_LEN + ccnx_get16(name.bytes + at + 2))
        last = at;
    return (ccnx_bytes_t){name.bytes, last};
}

/* RFC 8569, section 9. An object without a name can only be asked for by its hash. */
static bool
is_met(const ccnx_subject_t *asked, const ccnx_subject_t *offered)
{
    const bool named =
        offered->name.bytes
            ? same_bytes(asked->name, offered->name) ||
                  (asked->prefix && same_bytes(asked->name, without_last_segment(offered->name)))
            : asked->hash.bytes != NULL;

    return named && (!asked->keyid.bytes || same_bytes(asked->keyid, offered->keyid)) &&
           (!asked->hash.bytes ||
            (asked->hash.len >= HASH_KEY_LEN && asked->hash.len <= offered->hash.len &&
             memcmp(asked->hash.bytes, offered->hash.bytes, asked->hash.len) == 0));
}

const ccnx_pairing_t *
ccnx_answer(packet_info *pinfo, const ccnx_subject_t *subject, ccnx_bytes_t hashed)
{
    ccnx_subject_t offered = *subject;
    answer_t answer = {&offered,   is_met, end_of(pinfo, false), end_of(pinfo, true),
                       pinfo->num, NULL};
    uint8_t hash[SHA512_LEN];

    offered.hash = (ccnx_bytes_t){NULL, 0};
    if (offered.name.bytes)
        answer_shelf(&answer, key_for(offered.name));
    if (offered.name.bytes && open_by_prefix > 0)
        answer_shelf(&answer, key_for(without_last_segment(offered.name)));
    for (unsigned sha512 = 0; sha512 < 2 && hashed.bytes; sha512++) {
        if (open_by_hash[sha512] == 0)
            continue;

        GChecksum *checksum = g_checksum_new(sha512 ? G_CHECKSUM_SHA512 : G_CHECKSUM_SHA256);
        gsize len = sizeof hash;

        g_checksum_update(checksum, hashed.bytes, (gssize)hashed.len);
        g_checksum_get_digest(checksum, hash, &len);
        g_checksum_free(checksum);
        offered.hash = (ccnx_bytes_t){hash, len};
        answer_shelf(&answer, key_of(&offered));
    }
    return answer.newest;
}
