/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BOOT_MACHINE_H
#define HPACTL_BOOT_MACHINE_H

#include "boot/qemu.h"

/* What the user's arguments say of the machine */
struct machine {
	struct arguments arguments;
	bool has_uefi;
	bool starts_stopped;
	bool ends_at_reboot;
};

struct machine read_machine(char **words);
void start_cold(const struct machine *machine);

#endif
