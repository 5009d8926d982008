/* What differs between Wireshark versions in reading and writing captures.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef COMMON_WIRETAP_VERSIONS_H
#define COMMON_WIRETAP_VERSIONS_H

#include <stdbool.h>

#include <wiretap/wtap.h>
#include <ws_version.h>

/* From 4.6 on, a record holds its own bytes. */
#define RECORD_HAS_BYTES (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= 406)

/* Features.cmake defines the HAVE_ macros. */
#ifdef HAVE_WS_FILE_UNCOMPRESSED
#define FILE_UNCOMPRESSED WS_FILE_UNCOMPRESSED
#define FILE_GZIP_COMPRESSED WS_FILE_GZIP_COMPRESSED
#else
#define FILE_UNCOMPRESSED WTAP_UNCOMPRESSED
#define FILE_GZIP_COMPRESSED WTAP_GZIP_COMPRESSED
#endif

/* What the names of the application's environment variables start with. */
#define VARIABLE_PREFIX "WIRESHARK"

static inline void
start_wiretap(void)
{
#ifdef HAVE_WTAP_INIT_WITH_PREFIX
    wtap_init(false, VARIABLE_PREFIX, NULL, 0);
#else
    wtap_init(false);
#endif
}

static inline wtap *
open_reader(const char *name, int *error)
{
    char *details = NULL;
#ifdef HAVE_WTAP_OPEN_WITH_PREFIX
    wtap *reader = wtap_open_offline(name, WTAP_TYPE_AUTO, error, &details, false, VARIABLE_PREFIX);
#else
    wtap *reader = wtap_open_offline(name, WTAP_TYPE_AUTO, error, &details, false);
#endif

    g_free(details);
    return reader;
}

typedef struct {
    wtap_rec header;
    Buffer buffer;
} record_t;

static inline void
init_record(record_t *record)
{
#if RECORD_HAS_BYTES
    wtap_rec_init(&record->header, WTAP_MAX_PACKET_SIZE_STANDARD);
#else
    wtap_rec_init(&record->header);
    ws_buffer_init(&record->buffer, WTAP_MAX_PACKET_SIZE_STANDARD);
#endif
}

static inline void
free_record(record_t *record)
{
    wtap_rec_cleanup(&record->header);
#if !RECORD_HAS_BYTES
    ws_buffer_free(&record->buffer);
#endif
}

static inline const uint8_t *
record_bytes(record_t *record)
{
#if RECORD_HAS_BYTES
    return ws_buffer_start_ptr(&record->header.data);
#else
    return ws_buffer_start_ptr(&record->buffer);
#endif
}

static inline bool
read_record(wtap *reader, record_t *record, int *error)
{
    char *details = NULL;
    gint64 offset;

    wtap_rec_reset(&record->header);
#if RECORD_HAS_BYTES
    const bool read = wtap_read(reader, &record->header, error, &details, &offset);
#else
    const bool read = wtap_read(reader, &record->header, &record->buffer, error, &details, &offset);
#endif

    g_free(details);
    return read;
}

static inline bool
write_record(wtap_dumper *writer, const wtap_rec *header, const uint8_t *bytes, int *error)
{
    char *details = NULL;
#if RECORD_HAS_BYTES
    wtap_rec record = *header;

    record.data.data = (uint8_t *)bytes;
    record.data.start = 0;
    if (record.rec_type == REC_TYPE_PACKET)
        record.data.first_free = record.rec_header.packet_header.caplen;

    const bool written = wtap_dump(writer, &record, error, &details);
#else
    const bool written = wtap_dump(writer, header, bytes, error, &details);
#endif

    g_free(details);
    return written;
}

#endif
