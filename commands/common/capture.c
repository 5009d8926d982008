/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "capture.h"

#include <string.h>

#include <wsutil/wslog.h>

#include "command.h"
#include "common/wiretap-versions.h"
#include "output-file.h"
#include "system.h"

struct capture {
    const char *original, *name;
    wtap *reader; /* NULL for a new capture */
    wtap *scout;  /* has read the original to its end, for its statistics; or NULL */
    wtap_dumper *writer;
    wtap_dump_params parameters;
    int format;
    record_t record;
    unsigned count;
    int64_t next_time;  /* of a new capture, in microseconds */
    nstime_t last_time; /* of a frame that was read */
    int read_error;
};

static capture_t *
new_capture(const char *original, const char *name)
{
    capture_t *capture = g_new0(capture_t, 1);
    static bool ready;

    if (!ready) {
        ws_log_set_level(LOG_LEVEL_CRITICAL);
        start_wiretap();
    }
    ready = true;
    capture->original = original;
    capture->name = name;
    init_record(&capture->record);
    return capture;
}

static G_NORETURN void
fail_to_write(const capture_t *capture, int error)
{
    fail("%s cannot be written: %s%s",
         strcmp(capture->name, "-") == 0 ? "the output" : capture->name, wtap_strerror(error),
         error == WTAP_ERR_ENCAP_PER_PACKET_UNSUPPORTED ? "; name it *.pcapng" : "");
}

static void
open_writer(capture_t *capture, const char *file)
{
    int error;
    char *details;

    if (strcmp(capture->name, "-") != 0)
        capture->writer = wtap_dump_open(
            file, capture->format,
            g_str_has_suffix(capture->name, ".gz") ? FILE_GZIP_COMPRESSED : FILE_UNCOMPRESSED,
            &capture->parameters, &error, &details);
    else if (isatty(STANDARD_OUTPUT))
        fail("a capture cannot go to a terminal; add | tshark -r - or > FILE");
    else
        capture->writer = wtap_dump_open_stdout(capture->format, FILE_UNCOMPRESSED,
                                                &capture->parameters, &error, &details);
    if (!capture->writer)
        fail_to_write(capture, error);
}

capture_t *
capture_create(int encapsulation)
{
    capture_t *capture = new_capture(NULL, "-");
    wtap_rec *header = &capture->record.header;

    capture->format = wtap_pcap_file_type_subtype();
    capture->parameters.encap = encapsulation;
    capture->parameters.tsprec = WTAP_TSPREC_USEC;
    header->rec_type = REC_TYPE_PACKET;
    header->presence_flags = WTAP_HAS_TS;
    header->rec_header.packet_header.pkt_encap = encapsulation;
    open_writer(capture, "-");
    return capture;
}

static bool
is_named(const capture_t *capture, const char *suffix)
{
    const char *end = g_strrstr(capture->name, suffix);

    return end && (strcmp(end, suffix) == 0 || strcmp(end + strlen(suffix), ".gz") == 0);
}

static int
choose_format(const capture_t *capture)
{
    const int original = wtap_file_type_subtype(capture->reader);

    if (is_named(capture, ".pcapng"))
        return wtap_pcapng_file_type_subtype();
    if (original == wtap_pcap_file_type_subtype() || original == wtap_pcap_nsec_file_type_subtype())
        return original;
    return is_named(capture, ".pcap") ? wtap_pcap_nsec_file_type_subtype()
                                      : wtap_pcapng_file_type_subtype();
}

static void
copy_interfaces(capture_t *capture)
{
    wtap_block_t description;
    int error;
    char *details;

    while (capture->writer && capture->format == wtap_pcapng_file_type_subtype() &&
           (description = wtap_get_next_interface_description(capture->reader))) {
        wtap_block_t with_statistics =
            capture->scout ? wtap_get_next_interface_description(capture->scout) : NULL;

        if (!wtap_dump_add_idb(capture->writer, with_statistics ? with_statistics : description,
                               &error, &details))
            fail_to_write(capture, error);
    }
}

/* Wiretap writes an interface's statistics only if it has them when the interface is added. */
static wtap *
read_ahead(capture_t *capture)
{
    int error;
    const bool can = wtap_file_type_subtype(capture->reader) == wtap_pcapng_file_type_subtype() &&
                     strcmp(capture->original, "-") != 0 &&
                     g_file_test(capture->original, G_FILE_TEST_IS_REGULAR);
    wtap *scout = can ? open_reader(capture->original, &error) : NULL;

    while (scout && read_record(scout, &capture->record, &error))
        continue;
    return scout;
}

capture_t *
capture_begin_copy(const char *original, const char *copy)
{
    capture_t *capture = new_capture(original, copy);
    int error;

    capture->reader = open_reader(original, &error);
    if (!capture->reader)
        fail("%s cannot be read: %s", original, wtap_strerror(error));
    if (!copy)
        return capture;
    capture->format = choose_format(capture);
    wtap_dump_params_init_no_idbs(&capture->parameters, capture->reader);
    /* A frame may grow past the original's snapshot length. */
    capture->parameters.snaplen = 0;
    /* For a format that describes no interfaces, Wiretap makes up one with the file's link type. */
    if (capture->format == wtap_pcapng_file_type_subtype() &&
        capture->parameters.idb_inf->interface_data->len > 0) {
        capture->parameters.encap = WTAP_ENCAP_PER_PACKET;
        capture->scout = read_ahead(capture);
    }
    open_writer(capture, begin_output_file(copy, original));
    return capture;
}

bool
capture_read(capture_t *capture, frame_t *frame)
{
    const wtap_rec *header = &capture->record.header;
    const wtap_packet_header *packet = &header->rec_header.packet_header;

    while (read_record(capture->reader, &capture->record, &capture->read_error)) {
        copy_interfaces(capture);
        capture->count++;
        if (header->rec_type == REC_TYPE_PACKET) {
            capture->last_time = header->ts;
            *frame = (frame_t){capture->count,
                               packet->pkt_encap,
                               record_bytes(&capture->record),
                               packet->caplen,
                               packet->len - MIN(packet->caplen, packet->len),
                               packet->interface_id};
            return true;
        }
        if (capture->format == wtap_pcapng_file_type_subtype())
            capture_keep(capture);
    }
    copy_interfaces(capture);
    return false;
}

void
capture_keep(capture_t *capture)
{
    int error;

    if (capture->writer && !write_record(capture->writer, &capture->record.header,
                                         record_bytes(&capture->record), &error))
        fail_to_write(capture, error);
}

static void
write_frame(capture_t *capture, wtap_rec header, const uint8_t *bytes, size_t len,
            size_t uncaptured)
{
    int error;

    header.rec_header.packet_header.caplen = (uint32_t)len;
    header.rec_header.packet_header.len = (uint32_t)(len + uncaptured);
    if (capture->writer && !write_record(capture->writer, &header, bytes, &error))
        fail_to_write(capture, error);
}

void
capture_replace(capture_t *capture, const uint8_t *bytes, size_t len, size_t uncaptured)
{
    write_frame(capture, capture->record.header, bytes, len, uncaptured);
}

void
capture_write(capture_t *capture, const uint8_t *bytes, size_t len)
{
    wtap_rec header = capture->record.header;

    if (!capture->reader) {
        header.ts = (nstime_t){capture->next_time / G_USEC_PER_SEC,
                               (int)(capture->next_time % G_USEC_PER_SEC) * 1000};
        capture->next_time += 1000;
    }
    header.block = NULL;
    write_frame(capture, header, bytes, len, 0);
}

void
capture_return_to(capture_t *capture, const frame_t *frame)
{
    wtap_rec *header = &capture->record.header;

    header->rec_type = REC_TYPE_PACKET;
    header->presence_flags = WTAP_HAS_TS | WTAP_HAS_CAP_LEN | WTAP_HAS_INTERFACE_ID;
    header->ts = capture->last_time;
    header->rec_header.packet_header.pkt_encap = frame->encapsulation;
    header->rec_header.packet_header.interface_id = frame->interface_id;
}

void
capture_set_time(capture_t *capture, int64_t time)
{
    capture->next_time = time % ((int64_t)G_MAXINT32 * G_USEC_PER_SEC);
}

void
capture_flush(capture_t *capture)
{
    int error;

    if (!wtap_dump_flush(capture->writer, &error))
        fail_to_write(capture, error);
}

bool
capture_close(capture_t *capture)
{
    const bool whole = capture->read_error == 0;
    int error;
    char *details;

    if (capture->writer && !wtap_dump_close(capture->writer, NULL, &error, &details))
        fail_to_write(capture, error);
    if (capture->writer)
        finish_output_file();
    if (!whole && capture->writer)
        warn("%s is damaged after frame %u: %s", capture->original, capture->count,
             wtap_strerror(capture->read_error));
    if (capture->reader) {
        g_free(capture->parameters.idb_inf);
        wtap_dump_params_cleanup(&capture->parameters);
        wtap_close(capture->reader);
    }
    if (capture->scout)
        wtap_close(capture->scout);
    free_record(&capture->record);
    g_free(capture);
    return whole;
}
