/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fragments/remarks.h"

static wmem_map_t *remarks;

void
ghc_remarks_register(void)
{
    remarks =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_int64_hash, g_int64_equal);
}

const ghc_remark_t *
ghc_find_remarks(uint32_t frame, uint32_t id)
{
    const uint64_t key = (uint64_t)id << 32 | frame;

    return wmem_map_lookup(remarks, &key);
}

static void
store(uint32_t frame, uint32_t id, ghc_expert_t expert, const char *text)
{
    struct {
        uint64_t key;
        ghc_remark_t remark;
    } *stored = wmem_alloc(wmem_file_scope(), sizeof *stored);

    stored->key = (uint64_t)id << 32 | frame;
    stored->remark = (ghc_remark_t){ghc_find_remarks(frame, id), expert, text};
    wmem_map_insert(remarks, &stored->key, &stored->remark);
}

void
ghc_add_remark(uint32_t frame, uint32_t id, ghc_expert_t expert, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    store(frame, id, expert, wmem_strdup_vprintf(wmem_file_scope(), format, args));
    va_end(args);
}

void
ghc_claim_fragment(uint32_t frame, uint32_t id)
{
    store(frame, id, GHC_EI_COUNT, NULL);
}
