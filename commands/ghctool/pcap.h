/* ghctool pcap: logged frames as a capture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHCTOOL_PCAP_H
#define GHCTOOL_PCAP_H

#include "input/input.h"
#include "pcap/writer.h"

/* The addresses are NULL unless the frames are bare 6LoWPAN. */
int run_pcap(const input_t *input, const link_address_t *source, const link_address_t *destination,
             fcs_t fcs);

#endif
