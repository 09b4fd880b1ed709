/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_COMMANDS_COMMANDS_H
#define HPACTL_COMMANDS_COMMANDS_H

#include "cli/request.h"

void run_attach(const struct request *request);
void run_detach(const struct request *request);
void run_audit(const struct request *request);
void run_boot(const struct request *request);
void run_check(const struct request *request);
void run_create(const struct request *request);
void run_export(const struct request *request);
void run_hide(const struct request *request);
void run_unhide(const struct request *request);
void run_import(const struct request *request);
void run_lock(const struct request *request);
void run_unlock(const struct request *request);
void run_freeze(const struct request *request);
void run_offset(const struct request *request);
void run_remove(const struct request *request);
void run_reset(const struct request *request);
void run_restore(const struct request *request);
void run_save(const struct request *request);
void run_start(const struct request *request);
void run_stop(const struct request *request);
void run_status(const struct request *request);
void run_trace(const struct request *request);
void run_vm(const struct request *request);

#endif
