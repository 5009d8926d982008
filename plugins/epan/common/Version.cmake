# SPDX-License-Identifier: GPL-2.0-or-later
set(RELEASE_VERSION 1.1.0)
