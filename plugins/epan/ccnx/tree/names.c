/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/names.h"

#include <wsutil/to_str.h>

#include "tree/schema.h"

enum {
    FIRST_APPLICATION_TYPE = 0x1000,
    LAST_APPLICATION_TYPE = 0x1fff,
    /* The longest label or number, with a slash and an equals sign. */
    MAX_LABEL_LEN = 30,
};

static char *
put_escaped(char *at, const uint8_t *bytes, size_t len)
{
    static const char digits[] = "0123456789ABCDEF";

    for (const uint8_t *byte = bytes; byte < bytes + len; byte++) {
        if (g_ascii_isalnum(*byte) || *byte == '-' || *byte == '.' || *byte == '_' ||
            *byte == '~') {
            *at++ = (char)*byte;
        } else {
            *at++ = '%';
            *at++ = digits[*byte >> 4];
            *at++ = digits[*byte & 0x0f];
        }
    }
    *at = '\0';
    return at;
}

/* Nearly every name has a chunk number, so this does without printf. */
static char *
put_number(char *at, const char *label, uint64_t number)
{
    char digits[sizeof "18446744073709551615"] = "";

    at = g_stpcpy(g_stpcpy(at, label), "=");
    return g_stpcpy(at, uint64_to_str_back(digits + sizeof digits - 1, number));
}

/* An empty generic segment keeps its label, as it could not be seen otherwise. */
static char *
put_segment(char *at, unsigned type, const uint8_t *bytes, size_t len)
{
    const ccnx_meaning_t *meaning = ccnx_meaning_in(ccnx_look_up(CCNX_IN_NAME, type));
    const bool number = meaning && meaning->format == CCNX_NUMBER;

    *at++ = '/';
    if (number && len >= 1 && len <= sizeof(uint64_t))
        return put_number(at, meaning->label, ccnx_get_number(bytes, len));
    if (type >= FIRST_APPLICATION_TYPE && type <= LAST_APPLICATION_TYPE)
        at += snprintf(at, MAX_LABEL_LEN, "App:%u=", type - FIRST_APPLICATION_TYPE);
    else if (!meaning || !meaning->label || number)
        at += snprintf(at, MAX_LABEL_LEN, "0x%04x=", type);
    else if (meaning->label[0] != '\0' || len == 0)
        at +=
            snprintf(at, MAX_LABEL_LEN, "%s=", meaning->label[0] != '\0' ? meaning->label : "Name");
    return put_escaped(at, bytes, len);
}

const char *
ccnx_name_to_uri(wmem_allocator_t *pool, const uint8_t *bytes, size_t len)
{
    static const char root[] = "ccnx:/";
    /* A segment's 4 bytes of type and length leave room for its label. */
    char *uri = memcpy(wmem_alloc(pool, sizeof root + MAX_LABEL_LEN + 4 * len), root, sizeof root);
    char *at = uri + strlen(root) - 1;

    while (len >= CCNX_TL_LEN && ccnx_get16(bytes + 2) <= len - CCNX_TL_LEN) {
        const size_t value_len = ccnx_get16(bytes + 2);

        at = put_segment(at, ccnx_get16(bytes), bytes + CCNX_TL_LEN, value_len);
        bytes += CCNX_TL_LEN + value_len;
        len -= CCNX_TL_LEN + value_len;
    }
    return uri;
}

const char *
ccnx_segment_to_text(wmem_allocator_t *pool, const uint8_t *bytes, size_t len)
{
    char *text = wmem_alloc(pool, 3 * len + 1);

    (void)put_escaped(text, bytes, len);
    return text;
}
