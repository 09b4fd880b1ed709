/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The worker that writes an erase. These are methods of struct hpa_part.
 *
 * The job has closed the map and drained it before the first piece is written, and
 * another job opens it after the last. So nothing else reaches the medium meanwhile.
 */
#ifndef HPA_ERASE_DM_ERASER_H
#define HPA_ERASE_DM_ERASER_H

#include "drive/command.h"

int hpa_add_eraser(struct hpa_table *table);
void hpa_free_eraser(struct hpa_device *device);
void hpa_restart_erase(struct hpa_table *table, const struct hpa_table *before);
void hpa_resume_erase(struct hpa_device *device);
enum hpa_reason hpa_prepare_erase(struct hpa_change *change);
void hpa_store_running_sanitize(struct hpa_change *change);
enum hpa_reason hpa_await_erase(const struct hpa_change *change, struct hpa_sender *sender);

#endif
