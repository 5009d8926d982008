/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "state/rpl-roots.h"

#include "codec/ghc_codec.h"
#include "state/history.h"

static wmem_map_t *histories;

static void *
key_of(uint16_t pan, unsigned instance)
{
    return GUINT_TO_POINTER((unsigned)pan << 8 | instance);
}

void
ghc_rpl_roots_register(void)
{
    histories =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
}

void
ghc_learn_root(const packet_info *pinfo, uint16_t pan, unsigned instance, const uint8_t *dodagid)
{
    if (!PINFO_FD_VISITED(pinfo) && !pinfo->flags.in_error_pkt)
        ghc_history_set(ghc_find_or_add_history(histories, key_of(pan, instance)), pinfo, dodagid,
                        GHC_ADDRESS_LEN);
}

const uint8_t *
ghc_find_root(const packet_info *pinfo, uint16_t pan, unsigned instance, bool or_later)
{
    const ghc_history_t *history = wmem_map_lookup(histories, key_of(pan, instance));
    const ghc_change_t *change = ghc_history_before(history, pinfo);

    if (!change && or_later)
        change = ghc_history_ahead(history, pinfo);
    return change ? (const uint8_t *)change->value : NULL;
}
