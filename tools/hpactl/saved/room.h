/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_ROOM_H
#define HPACTL_SAVED_ROOM_H

#include "saved/record.h"

/* The part of the hidden area that a copy can go to */
struct room {
	off_t start, end;
	off_t other_data;	/* the first byte there that is neither blank nor a copy's, or -1 */
	off_t declared_end;	/* how far the hidden system's partitions or file system reach */
};

bool is_in_place(const struct area *hidden, const struct copy *copy);
off_t find_copies(const struct area *hidden, const struct copy *copy);
off_t room_after(const struct area *hidden, off_t system_bytes);
struct room find_room(const struct area *hidden, const struct copy *older, off_t system_bytes);

#endif
