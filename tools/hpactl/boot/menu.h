/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BOOT_MENU_H
#define HPACTL_BOOT_MENU_H

#include "boot/machine.h"

/* Each is its key, and the byte that tells the host of it. */
enum choice { NO_CHOICE, NORMAL_SYSTEM = 'n', HIDDEN_SYSTEM = 'r', FACTORY_STATE = 'f' };

struct offer {
	bool has_system;
	const char *copy_date;		/* NULL if there is no copy to restore */
	const char *notice;		/* or NULL */
	bool is_half_written;		/* the normal system must not start */
};

void add_menu(struct machine *machine);
void open_menu(const struct offer *offer);
enum choice read_choice(const struct offer *offer);
void close_menu(void);

#endif
