/* Names as URIs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef CCNX_NAMES_H
#define CCNX_NAMES_H

#include <epan/packet.h>

/* From the value of a Name TLV, as far as it holds whole segments. */
const char *ccnx_name_to_uri(wmem_allocator_t *pool, const uint8_t *bytes, size_t len);

/* The bytes of one segment, with percent escapes. */
const char *ccnx_segment_to_text(wmem_allocator_t *pool, const uint8_t *bytes, size_t len);

#endif
