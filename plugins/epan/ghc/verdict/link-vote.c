/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/votes.h"

#include <wiretap/wtap.h>

#include "diagnosis/fcs.h"

enum {
    ENOUGH_METADATA = 16, /* frames, if only the last bit of each speaks for TI's format */
    HAS_CRC = GHC_ENDS_IN_CRC16 | GHC_ENDS_IN_CRC32,
};

static unsigned
count_frames(const ghc_sheet_t *sheet, ghc_link_t link, uint32_t flags)
{
    unsigned count = 0;

    GHC_FOR_EACH_CASE(each, sheet) {
        count += each->fact->link == link && (each->fact->flags & flags) == flags
                     ? each->record->packets
                     : 0;
    }
    return count;
}

static bool
has_verified_fcs(const ghc_fact_t *fact)
{
    return fact->flags & HAS_CRC && fact->trailer > 0 && !(fact->flags & GHC_BAD_FCS);
}

/* A bit for each trailer with which some setting makes the checksum right. */
static unsigned
fitting_trials(const ghc_sheet_t *sheet, const ghc_record_t *record)
{
    const ghc_link_trial_t *trial = record->trial;
    unsigned fits = 0;

    for (unsigned trailer = 0; trial && trailer < GHC_TRAILERS; trailer++)
        fits |= (unsigned)(trial->tried >> trailer & 1 &&
                           ghc_could_fit(sheet, &trial->fact, trial->errors[trailer]))
                << trailer;
    return fits;
}

/* How many bytes follow the payload, by the frames that only one length suits. -1 if none tells.
 * A few frames with an FCS left on have no say, as they are read without it anyway. */
static int
vote_on_trailer(const ghc_sheet_t *sheet, ghc_link_t link, uint32_t flags, int in_force,
                const char **remark)
{
    const bool mostly_crc = 2 * (count_frames(sheet, link, GHC_ENDS_IN_CRC16) +
                                 count_frames(sheet, link, GHC_ENDS_IN_CRC32)) >
                            count_frames(sheet, link, 0);
    ghc_vote_t *vote = ghc_vote_new(sheet->scope);

    GHC_FOR_EACH_CASE(each, sheet) {
        const ghc_fact_t *fact = each->fact;
        unsigned fits = fact->fits;

        if (fact->link != link || has_verified_fcs(fact) ||
            ((fact->flags & flags) != flags && fact->reach != GHC_NOT_OURS))
            continue;
        if (fact->flags & HAS_CRC)
            fits = !mostly_crc ? 0 : fact->flags & GHC_ENDS_IN_CRC16 ? 1 << 1 : 1 << 2;
        else if (fact->flags & GHC_HAS_SUM && fact->equation.error == 0 && !fact->padding &&
                 !(fact->flags & GHC_FRAGMENTED))
            fits = 1U << fact->trailer / 2;
        else
            fits |= fitting_trials(sheet, each->record);
        /* Ethernet has no FCS of 2 bytes. */
        if ((fits & (fits - 1)) == 0 && (link == GHC_ON_WPAN || fits != 1 << 1))
            ghc_cast(vote, each, fits);
    }

    const int choice = ghc_count_votes(vote, in_force, 1, remark);

    return choice < 0 ? -1 : 2 * choice;
}

static ghc_cure_t *
editcap_cure(const ghc_sheet_t *sheet, const char *name, const char *encapsulation,
             const char *reason)
{
    ghc_cure_t *cure = ghc_cure_new(
        sheet->scope, name, "Run editcap -T %s IN OUT, and read OUT. %s", encapsulation, reason);

    cure->encapsulation = encapsulation;
    return cure;
}

/* For a capture in which a good part of the frames fail their FCS. */
static const ghc_cure_t *
cure_bad_fcs(const ghc_sheet_t *sheet, int encapsulation, unsigned frames, unsigned bad)
{
    const char *remark, *format = NULL;
    const int trailer = vote_on_trailer(sheet, GHC_ON_WPAN, GHC_BAD_FCS, -1, &remark);

    if (2 * count_frames(sheet, GHC_ON_WPAN, GHC_BAD_FCS | GHC_ENDS_IN_CRC32) > bad)
        format = ghc_fcs_format() != GHC_FORMAT_CRC32 ? "ITU-T CRC-32" : NULL;
    else if (2 * count_frames(sheet, GHC_ON_WPAN, GHC_BAD_FCS | GHC_ENDS_IN_CRC16) > bad)
        format = ghc_fcs_format() != GHC_FORMAT_CRC16 ? "ITU-T CRC-16" : NULL;
    else if (trailer == 0 && encapsulation == WTAP_ENCAP_IEEE802_15_4)
        return editcap_cure(sheet, "fcs_absent", "wpan-nofcs",
                            "The link type says that frames end in an FCS, but they have none");
    else if (trailer == 0)
        return ghc_cure_new(
            sheet->scope, "fcs_absent",
            "Correct the sniffer. It says that frames end in an FCS, but they have none");
    else if (4 * count_frames(sheet, GHC_ON_WPAN, GHC_BAD_FCS | GHC_ENDS_IN_CC24XX) >= 3 * bad &&
             4 * bad >= 3 * frames && (trailer == 2 || bad >= ENOUGH_METADATA))
        format = ghc_fcs_format() != GHC_FORMAT_CC24XX ? "TI CC24xx metadata" : NULL;
    /* A TAP header states the format itself. */
    if (format && encapsulation != WTAP_ENCAP_IEEE802_15_4_TAP)
        return ghc_preference_cure(
            sheet->scope, "fcs_format", "wpan.fcs_format", format,
            wmem_strdup_printf(sheet->scope, "The frames end in %s", format));
    if (ghc_needs_good_fcs() && 10 * bad >= 9 * frames &&
        (trailer > 0 ||
         2 * count_frames(sheet, GHC_ON_WPAN, GHC_BAD_FCS | GHC_ENDS_IN_ZEROS) > bad))
        return ghc_preference_cure(sheet->scope, "fcs_format", "wpan.802154_fcs_ok", "FALSE",
                                   "The frames' FCS was never filled in");
    return NULL;
}

static const ghc_cure_t *
cure_left_on_fcs(const ghc_sheet_t *sheet, ghc_link_t link, int encapsulation, unsigned taken)
{
    const char *remark;
    const int trailer = vote_on_trailer(sheet, link, 0, (int)taken / 2, &remark);
    const char *reason = wmem_strdup_printf(
        sheet->scope, "The frames end in %d bytes that are not payload%s", trailer, remark);

    if (trailer < 0 || (unsigned)trailer == taken)
        return NULL;
    if (link == GHC_ON_ETHERNET)
        return ghc_preference_cure(sheet->scope, "check_fcs", "eth.fcs",
                                   trailer > 0 ? "Always" : "Never", reason);
    if (encapsulation == WTAP_ENCAP_IEEE802_15_4_NOFCS)
        return editcap_cure(sheet, "check_fcs", "wpan", reason);
    if (encapsulation == WTAP_ENCAP_IEEE802_15_4 && trailer == 0)
        return editcap_cure(sheet, "fcs_absent", "wpan-nofcs", reason);
    return ghc_cure_new(sheet->scope, "check_fcs", "Correct what the sniffer says of the FCS. %s",
                        reason);
}

/* Where nearly every FCS fails and the user has Wireshark read on, the FCS means nothing. */
static void
judge_trailers(const ghc_sheet_t *sheet, ghc_link_t link)
{
    const unsigned frames = count_frames(sheet, link, 0),
                   bad = count_frames(sheet, link, GHC_BAD_FCS);
    ghc_cure_t *damage = ghc_cure_new(sheet->scope, "bad FCS",
                                      "These frames were damaged on the air, and prove nothing. If "
                                      "they are many, move the sniffer");
    const ghc_fact_t *sample = NULL;

    damage->unclear = true;
    GHC_FOR_EACH_CASE(each, sheet) {
        if (each->fact->link == link &&
            (!sample || (sample->reach == GHC_NOT_OURS && each->fact->reach != GHC_NOT_OURS)))
            sample = each->fact;
    }
    if (!sample)
        return;

    const ghc_cure_t *cure =
        4 * bad >= frames ? cure_bad_fcs(sheet, sample->encapsulation, frames, bad)
                          : cure_left_on_fcs(sheet, link, sample->encapsulation, sample->trailer);

    GHC_FOR_EACH_CASE(each, sheet) {
        if (each->fact->link != link || has_verified_fcs(each->fact) || each->link_cure ||
            (each->fact->flags & GHC_CLAIMED && !each->fact->trailer &&
             !fitting_trials(sheet, each->record)))
            continue;
        if (cure)
            each->link_cure = cure;
        else if (each->fact->flags & GHC_BAD_FCS && (ghc_needs_good_fcs() || 10 * bad < 9 * frames))
            each->link_cure = damage;
    }
}

static bool
is_verified(const ghc_sheet_t *sheet, const ghc_case_t *each)
{
    return each->fact->mistake ||
           (each->fact->flags & GHC_HAS_SUM &&
            ghc_could_fit(sheet, each->fact, each->fact->equation.error)) ||
           fitting_trials(sheet, each->record);
}

/* One frame that verifies with a PAN ID more or less puts all unverified frames of 2015 in doubt.
 */
static void
judge_mac_headers(const ghc_sheet_t *sheet)
{
    ghc_cure_t *cure = NULL;
    int shift = 0;

    GHC_FOR_EACH_CASE(each, sheet) {
        if (each->record->trial && each->record->trial->shift && !each->link_cure)
            shift = each->record->trial->shift;
    }
    if (shift < 0) {
        cure = ghc_preference_cure(sheet->scope, "mac_header", "wpan.802154e_compatibility", "TRUE",
                                   "The frames leave out a PAN ID that the standard of 2015 has");
    } else if (shift > 0) {
        cure = ghc_cure_new(
            sheet->scope, "mac_header",
            "The MAC header has a PAN ID that its flags exclude, so nothing behind it can be read. "
            "Check the senders' PAN ID compression against IEEE 802.15.4-2015");
        cure->unclear = true;
    }
    GHC_FOR_EACH_CASE(each, sheet) {
        if (cure && !each->link_cure && each->fact->flags & GHC_OF_2015 &&
            !is_verified(sheet, each))
            each->link_cure = cure;
    }
}

/* The frames of one PAN or EtherType: those that Wireshark took for 6LoWPAN, and the others. */
typedef struct {
    unsigned taken, others, readable; /* the last are some of the others */
    bool taken_verified, other_verified, other_datagram;
    const ghc_cure_t *cure;
} channel_t;

static channel_t *
channel_of(const ghc_sheet_t *sheet, wmem_map_t *channels, const ghc_fact_t *fact)
{
    void *key =
        GUINT_TO_POINTER((unsigned)fact->link << 16 |
                         (fact->link == GHC_ON_ETHERNET ? (unsigned)fact->number : fact->sent.pan));
    channel_t *channel = wmem_map_lookup(channels, key);

    if (!channel)
        wmem_map_insert(channels, key, channel = wmem_new0(sheet->scope, channel_t));
    return channel;
}

static const ghc_cure_t *
decode_as_cure(const ghc_sheet_t *sheet, const ghc_fact_t *fact)
{
    const bool wpan = fact->link == GHC_ON_WPAN;
    const unsigned value = wpan ? fact->sent.pan : (unsigned)fact->number;
    const char *option = wmem_strdup_printf(sheet->scope, "%s==0x%04x,6lowpan",
                                            wpan ? "wpan.panid" : "ethertype", value);
    ghc_cure_t *cure =
        ghc_cure_new(sheet->scope, "decode_as",
                     "Add -d %s, or in Analyze > Decode As choose 6LoWPAN for the %s 0x%04x. These "
                     "frames are 6LoWPAN, but Wireshark does not take them for it",
                     option, wpan ? "PAN" : "EtherType", value);

    cure->options[0] = "-d";
    cure->options[1] = option;
    return cure;
}

/* Other protocols pass for 6LoWPAN now and then, so it takes a good checksum or a majority. */
static void
judge_protocols(const ghc_sheet_t *sheet)
{
    wmem_map_t *channels = wmem_map_new(sheet->scope, g_direct_hash, g_direct_equal);

    GHC_FOR_EACH_CASE(each, sheet) {
        const ghc_fact_t *fact = each->fact;
        channel_t *channel = channel_of(sheet, channels, fact);

        if (each->link_cure || fact->reach < GHC_UNDECODABLE)
            continue;
        if (fact->flags & GHC_WENT_ELSEWHERE) {
            channel->others += each->record->packets;
            channel->readable += fact->reach > GHC_UNDECODABLE ? each->record->packets : 0;
            channel->other_verified = channel->other_verified || is_verified(sheet, each);
            channel->other_datagram |=
                fact->flags & GHC_HAS_SUM ||
                (fact->reach == GHC_DECODED_PACKET && fact->link == GHC_ON_WPAN && !fact->name);
        } else {
            channel->taken += each->record->packets;
            channel->taken_verified = channel->taken_verified || is_verified(sheet, each);
        }
    }
    GHC_FOR_EACH_CASE(each, sheet) {
        const ghc_fact_t *fact = each->fact;
        const bool elsewhere = fact->flags & GHC_WENT_ELSEWHERE,
                   readable = fact->reach > GHC_UNDECODABLE;
        channel_t *channel = channel_of(sheet, channels, fact);
        const bool misplaced =
            elsewhere && (channel->other_verified ||
                          (channel->other_datagram && 2 * channel->readable > channel->others));

        if (misplaced && (readable || fact->link == GHC_ON_ETHERNET) && !each->link_cure)
            each->link_cure = channel->cure =
                channel->cure ? channel->cure : decode_as_cure(sheet, fact);
        each->ours = fact->reach != GHC_NOT_OURS &&
                     (each->link_cure || fact->reach < GHC_UNDECODABLE ||
                      ((channel->taken_verified || channel->taken > channel->others) &&
                       !(fact->flags & GHC_CLAIMED) && !(elsewhere && readable)));
    }
}

void
ghc_judge_link(ghc_sheet_t *sheet)
{
    judge_trailers(sheet, GHC_ON_WPAN);
    judge_mac_headers(sheet);
    judge_protocols(sheet);
    judge_trailers(sheet, GHC_ON_ETHERNET);
    GHC_FOR_EACH_CASE(each, sheet) {
        const ghc_fact_t *fact = each->fact;
        const unsigned packets = each->ours && !each->link_cure ? each->record->packets : 0;
        ghc_party_t *sender = each->sender;

        sender->packets += packets;
        sender->own_checksums +=
            each->own && fact->flags & (GHC_HAS_SUM | GHC_ZERO_CHECKSUM) ? packets : 0;
        sender->readable += fact->reach > GHC_UNDECODABLE ? packets : 0;
        sender->undecodable += fact->reach == GHC_UNDECODABLE ? packets : 0;
        sender->fragmented += fact->flags & GHC_FRAGMENTED ? packets : 0;
        sender->completed +=
            fact->flags & GHC_FRAGMENTED && fact->reach == GHC_DECODED_PACKET ? packets : 0;
        sender->abandoned += fact->flags & GHC_ABANDONED && each->own ? packets : 0;
    }
}
