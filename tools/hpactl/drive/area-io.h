/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_AREA_IO_H
#define HPACTL_DRIVE_AREA_IO_H

#include "drive/area.h"
#include "image/holes.h"

/* Tells the data of an area from its holes, in one walk from its start to its end */
struct walk {
	const struct area *area;
	struct holes holes;
	struct extent data;
};

struct walk start_walk(const struct area *area);
struct extent data_from(struct walk *walk, off_t at);
void end_walk(struct walk *walk);

off_t find_data(const struct area *area, off_t from, off_t end);
void read_area(const struct area *area, char *data, off_t bytes, off_t at);
void write_area(struct area *area, const char *data, off_t bytes, off_t at);
bool punch_area(struct area *area, off_t bytes, off_t at);
void zero_area(struct area *area, off_t bytes, off_t at);
void sync_area(struct area *area);
void check_signals(void);
void progress(const char *label, off_t done, off_t total);

#endif
