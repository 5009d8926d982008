"""Senders and simulators, which share no code with the plugins.

SPDX-License-Identifier: GPL-2.0-or-later
"""
