/* SPDX-License-Identifier: GPL-2.0-only */
int hpa_send_trim(struct hpa_transfer *transfer);
