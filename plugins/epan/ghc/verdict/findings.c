/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/findings.h"

#include "diagnosis/causes.h"
#include "verdict/votes.h"

enum {
    SEVERAL = 3
};

static bool
has(const ghc_case_t *each, uint32_t flags)
{
    return each->fact->flags & flags;
}

static bool
is_broken(const ghc_case_t *each)
{
    return each->state == GHC_COPY_BAD || each->fact->name;
}

/* Its own checksum is bad, and so a mistake of its sender may explain it. */
static bool
needs_a_cause(const ghc_case_t *each)
{
    return each->own && each->state == GHC_COPY_BAD && has(each, GHC_HAS_SUM) && each->error != 0;
}

static const char *
cured_by(const ghc_cure_t *cure, ghc_row_t *row)
{
    if (!cure)
        return NULL;
    row->cure = cure;
    row->name = cure->name;
    row->blame = cure->unclear ? GHC_BLAME_UNCLEAR : GHC_BLAME_SET_UP;
    return cure->advice;
}

static const char *
misread_link(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    return cured_by(each->link_cure, row);
}

static const char *
bad_mac_header(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->fact->reach == GHC_BAD_MAC_HEADER
               ? "Wireshark cannot read the MAC header of these data frames, and says why in each"
               : NULL;
}

static const char *
hindered(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    row->name = each->fact->name;
    return each->fact->reach == GHC_HINDERED ? each->record->text : NULL;
}

static const char *
lacks_key(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row)
{
    if (each->fact->reach != GHC_HINDERED)
        return NULL;
    row->name = each->fact->name;
    row->key_index = each->fact->number;
    return wmem_strdup_printf(
        sheet->scope,
        "Add the network's key with -o 'uat:ieee802154_keys:\"KEY\",\"%d\",\"No hash\"', or under "
        "\"Decryption Keys\" in " GHC_WPAN_MENU
        ". For Thread, choose \"Thread hash\". These frames have the key index %d, and %s%s",
        row->key_index, row->key_index,
        strcmp(row->name, "no_key") == 0 ? "no key that is set is for them"
                                         : "the key that is set does not open them",
        ghc_profile_remark(sheet->scope));
}

static const char *
bytecode_mistake(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    if (!each->fact->mistake)
        return NULL;
    row->name = ghc_cause_name(each->fact->mistake->cause);
    return each->fact->mistake->advice;
}

/* A node whose headers do not decode gets no other finding on its fragments. */
static const char *
undecodable(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row)
{
    const bool broken_fragments =
        has(each, GHC_FRAGMENTED) && (each->fact->reach == GHC_INCOMPLETE || each->fact->name);

    row->filler = each->fact->reach != GHC_UNDECODABLE;
    if (each->sender->undecodable < SEVERAL || (row->filler && !broken_fragments))
        return NULL;
    return row->filler ? ""
                       : wmem_strdup_printf(sheet->scope,
                                            "Check how it compresses headers, as its frames give "
                                            "no datagram. In frame %u: %s",
                                            each->record->first_frame, each->record->text);
}

static const char *
fault(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    row->name = each->fact->name;
    return each->fact->name ? each->record->text : NULL;
}

/* Each kind of fault is too rare to count, but together they are not. */
static const char *
various_faults(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->fact->name ? wmem_strdup_printf(sheet->scope,
                                                 "Check how it compresses, as its packets have "
                                                 "faults of several kinds. In frame %u: %s",
                                                 each->record->first_frame, each->record->text)
                            : NULL;
}

static const char *
never_completes(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->fact->reach == GHC_INCOMPLETE && each->sender->completed == 0 &&
                   each->sender->abandoned >= SEVERAL
               ? "Make it send every fragment of a datagram, all with one tag and one "
                 "datagram_size. None of its fragmented datagrams completes, and its sequence "
                 "numbers show that the capture lost nothing"
               : NULL;
}

static const char *
changed_in_transit(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row _U_)
{
    const ghc_case_t *earlier = each->earlier;

    if (!earlier || earlier->link_cure || is_broken(earlier) ||
        (has(each, GHC_HAS_GAP) && each->state != GHC_COPY_GOOD) ||
        (has(earlier, GHC_HAS_GAP) && earlier->state != GHC_COPY_GOOD))
        return NULL;
    return ghc_was_changed(each->fact->changes, earlier->state, each->state)
               ? wmem_strdup_printf(sheet->scope,
                                    "Check how it expands headers and compresses them again. %s",
                                    each->record->change)
               : NULL;
}

static const char *
swapped_checksum(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->own && has(each, GHC_SWAPPED_CHECKSUM)
               ? "Send the checksum with its high byte first. Its two bytes are swapped, as ns-3 "
                 "does it"
               : NULL;
}

static const char *
zero_checksum(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->own && has(each, GHC_ZERO_CHECKSUM)
               ? "Make it compute the UDP checksum. It sends 0, and IPv6 receivers drop that (RFC "
                 "8200, section 8.1)"
               : NULL;
}

static const char *
nd_hop_limit(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->own && has(each, GHC_WRONG_ND_HOP_LIMIT) && each->state == GHC_COPY_GOOD
               ? "Send Neighbor Discovery with a hop limit of 255. Receivers drop any other (RFC "
                 "4861)"
               : NULL;
}

static const char *
extra_bytes(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return needs_a_cause(each) && each->record->trial && each->record->trial->extra_bytes
               ? "Leave the FCS out of the length that it gives the radio. Its checksums are right "
                 "without the last 2 bytes before the FCS"
               : NULL;
}

static const char *
named_by(const ghc_mistake_t *mistake, ghc_row_t *row)
{
    if (!mistake)
        return NULL;
    row->name = ghc_cause_name(mistake->cause);
    return mistake->of_set_up ? "Make it form identifiers from link addresses as the other nodes do"
                              : mistake->advice;
}

static const char *
exact_mistake(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    return named_by(
        needs_a_cause(each) ? ghc_find_mistake(each, GHC_RANK_SET_UP, GHC_RANK_RARE) : NULL, row);
}

static const char *
other_prefix(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row)
{
    bool also_right = false;
    const char *advice =
        needs_a_cause(each) ? ghc_find_other_prefix(sheet, each, &also_right) : NULL;

    row->blame = also_right ? GHC_BLAME_UNCLEAR : GHC_BLAME_NODE;
    return advice;
}

static const char *
vague_mistake(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    return named_by(
        needs_a_cause(each) ? ghc_find_mistake(each, GHC_RANK_VAGUE, GHC_RANK_VAGUE) : NULL, row);
}

static const char *
elided_identifier(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row _U_)
{
    ghc_equation_t equation = each->fact->equation;
    ghc_headers_t meant = each->headers;

    equation.error = (uint16_t)each->error;
    if (!needs_a_cause(each) || (each->record->packets < 2 && !each->record->trial) ||
        !ghc_fit_identifier(*sheet->facts->identifiers, sheet->facts->identifier_count, &each->sent,
                            &equation, &meant))
        return NULL;
    return wmem_strdup_printf(
        sheet->scope, GHC_ELIDED_IDENTIFIER_ADVICE ". %s in frame %u",
        ghc_describe_headers(sheet->scope, "It meant", &each->headers, &meant),
        each->record->first_frame);
}

static const char *
constant_error(const ghc_sheet_t *sheet, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return needs_a_cause(each) && each->record->variety.count >= SEVERAL
               ? wmem_strdup_printf(
                     sheet->scope,
                     "Compare the addresses, ports and length that the two ends put into the "
                     "checksum. Different packets between the same addresses are all off by 0x%04x",
                     each->error)
               : NULL;
}

static const char *
own_bad_checksum(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return needs_a_cause(each) && !has(each, GHC_HAS_GAP)
               ? "No known cause fits. Mend any other finding of this node first, and then compare "
                 "one of these packets with what it meant to send"
               : NULL;
}

static const char *
tag_reused(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return has(each, GHC_TAG_REUSED) ? "Give each fragmented datagram a new datagram_tag (RFC "
                                       "4944, section 5.3). Different datagrams in a row have the "
                                       "same one, so one lost fragment can mix two of them"
                                     : NULL;
}

static const char *
incomplete(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->fact->reach == GHC_INCOMPLETE ||
                   (has(each, GHC_HAS_GAP) && each->state == GHC_COPY_BAD)
               ? "These datagrams lack fragments, which the air or the sniffer lost. If they are "
                 "many, move the sniffer or look at the link"
               : NULL;
}

static const char *
stray_fault(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->fact->reach == GHC_UNDECODABLE || each->fact->name || each->fact->mistake
               ? "These frames give no sound datagram, but they are too few to tell a fault from "
                 "damage"
               : NULL;
}

static const char *
stray_bad_checksum(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return each->state == GHC_COPY_BAD
               ? "The capture does not show who broke these packets. They may have been damaged on "
                 "the air, or forwarded as they came"
               : NULL;
}

static const char *
unknown_prefix(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    return cured_by(each->state == GHC_COPY_UNDECIDED ? each->address_cure : NULL, row);
}

static const char *
other_setting(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row)
{
    return cured_by(each->address_cure, row);
}

static const char *
malformed_payload(const ghc_sheet_t *sheet _U_, const ghc_case_t *each, ghc_row_t *row _U_)
{
    return has(each, GHC_MALFORMED_PAYLOAD) &&
                   !(each->earlier && has(each->earlier, GHC_MALFORMED_PAYLOAD))
               ? "The 6LoWPAN is sound, but Wireshark finds what it carries malformed, and says "
                 "why in each frame"
               : NULL;
}

#define HOP GHC_BLAME_NODE, GHC_OF_ALL
#define MAKER GHC_BLAME_NODE, GHC_OF_OWN_CHECKSUMS

const ghc_verdict_finding_t ghc_verdict_findings[] = {
    {NULL, misread_link, GHC_BLAME_SET_UP, .unread = true},
    {"mac_header", bad_mac_header, GHC_BLAME_UNCLEAR, .unread = true},
    {NULL, hindered, GHC_BLAME_SET_UP, .unread = true},
    {NULL, lacks_key, GHC_BLAME_SET_UP, .unread = true},

    {NULL, bytecode_mistake, HOP, .packets = 1, .if_damaged = 5, .tentative = true},
    {"undecodable", undecodable, HOP, .if_damaged = 25},
    {NULL, fault, HOP, .packets = 1, .if_damaged = 25, .tentative = true},
    {"undecodable", various_faults, HOP, .packets = SEVERAL, .if_damaged = 25},
    {"never_completes", never_completes, HOP, .packets = 0},
    {"changed_in_transit", changed_in_transit, HOP, .packets = SEVERAL, .if_damaged = 25},

    {"swapped_checksum", swapped_checksum, MAKER, .packets = 1, .if_damaged = 25,
     .tentative = true},
    {"zero_checksum", zero_checksum, MAKER, .packets = 1, .if_damaged = 25, .tentative = true},
    {"nd_hop_limit", nd_hop_limit, MAKER, .packets = SEVERAL, .if_damaged = 3, .tentative = true},
    {"extra_bytes", extra_bytes, MAKER, .packets = SEVERAL},
    {NULL, exact_mistake, MAKER, .packets = 1, .if_damaged = 25, .tentative = true},
    {"context", other_prefix, MAKER, .packets = 1, .if_damaged = 25, .tentative = true},
    {NULL, vague_mistake, MAKER, .packets = 2, .if_damaged = 25, .tentative = true},
    {"elided_identifier", elided_identifier, MAKER, .packets = 2, .percent = 10, .if_damaged = 25},
    {"constant_error", constant_error, MAKER, .packets = SEVERAL, .if_damaged = 25},
    {"bad_checksum", own_bad_checksum, MAKER, .packets = SEVERAL, .if_damaged = 50,
     .tentative = true},
    {"tag_reused", tag_reused, GHC_BLAME_NODE, GHC_OF_FRAGMENTED, .packets = SEVERAL,
     .percent = 25},

    {"incomplete", incomplete, GHC_BLAME_UNCLEAR, .unread = true},
    {"undecodable", stray_fault, GHC_BLAME_UNCLEAR, .unread = true, .names_senders = true},
    {"bad_checksum", stray_bad_checksum, GHC_BLAME_UNCLEAR, .names_senders = true},
    {NULL, unknown_prefix, GHC_BLAME_SET_UP, .unread = true},
    {NULL, other_setting, GHC_BLAME_SET_UP, .unread = false},
    {"malformed_payload", malformed_payload, GHC_BLAME_UNCLEAR, .names_senders = true},
    {.claim = NULL},
};
