/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_RECORD_H
#define HPACTL_SAVED_RECORD_H

#include "drive/area.h"

/* A copy's place and length are multiples of this. */
#define COPY_BLOCK_BYTES	4096

enum copy_state { NO_COPY, WHOLE_COPY, UNFINISHED_COPY, DAMAGED_COPY, NEWER_COPY, UNKNOWN_COPY };

/* What the record says. The rest is valid only for a whole copy or an unfinished one. */
struct copy {
	enum copy_state state;
	char date[sizeof("2000-01-01T00:00:00Z")];
	int64_t user_bytes, area_bytes;		/* of the drive that it was saved on */
	int64_t first;				/* from here on, the hidden area is for copies */
	int64_t offset, bytes;			/* in the hidden area */
	uint32_t crc;
};

struct copy choose_record(const char inner[SECTOR_BYTES], const char last[SECTOR_BYTES]);
off_t inner_record_end(off_t area_bytes);
off_t end_of_room(const struct area *hidden);
struct copy read_record(const struct area *hidden);
void write_record(struct area *hidden, const struct copy *copy);
void erase_record(struct area *hidden);
uint64_t cap_of_copy_on(const struct disk *disk);
bool is_for_drive(const struct copy *copy, const struct drive *drive);

#endif
