"""A 6LoWPAN sender, written from the RFCs. It shares no code with the plugin.

SPDX-License-Identifier: GPL-2.0-or-later
"""
