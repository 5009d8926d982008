/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "diagnosis/remarks.h"

typedef struct {
    uint64_t key;
    ghc_remarks_t remarks;
} stored_t;

static wmem_map_t *stored_remarks;

void
ghc_remarks_register(void)
{
    stored_remarks =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_int64_hash, g_int64_equal);
}

const ghc_remarks_t *
ghc_find_remarks(uint32_t id, uint32_t frame)
{
    static const ghc_remarks_t none;
    const uint64_t key = (uint64_t)id << 32 | frame;
    const stored_t *stored = wmem_map_lookup(stored_remarks, &key);

    return stored ? &stored->remarks : &none;
}

ghc_remarks_t *
ghc_edit_remarks(uint32_t id, uint32_t frame)
{
    const uint64_t key = (uint64_t)id << 32 | frame;
    stored_t *stored = wmem_map_lookup(stored_remarks, &key);

    if (!stored) {
        stored = wmem_new0(wmem_file_scope(), stored_t);
        stored->key = key;
        wmem_map_insert(stored_remarks, &stored->key, stored);
    }
    return &stored->remarks;
}

void
ghc_add_remark(ghc_remarks_t *remarks, ghc_expert_t expert, const char *format, ...)
{
    ghc_finding_t *found = wmem_new0(wmem_file_scope(), ghc_finding_t);
    va_list args;

    va_start(args, format);
    found->text = wmem_strdup_vprintf(wmem_file_scope(), format, args);
    va_end(args);
    found->expert = expert;
    found->next = remarks->findings;
    remarks->findings = found;
}
