/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_DRIVE_H
#define HPACTL_DRIVE_DRIVE_H

#include "state/note.h"

/* In their order on the medium */
enum area_kind { USER_AREA, HPA_AREA, DCO_AREA, NR_AREAS };

/* A mapped device, as it was when last looked at */
struct drive {
	const char *name;
	char *path;		/* in /dev/mapper */
	char *node;		/* /dev/dm-N, which is there even without udev */
	char *status;		/* the kernel's key=value words */
	dev_t number;
	unsigned int block_sectors;
	int open_count;
	uint32_t events;	/* counts the changes of its address map */
	int sata_host;		/* the SCSI host of its SATA port, or -1 */
	bool read_only, suspended, offset;
	uint64_t medium_sectors, native_sectors, max_sectors, nv_max_sectors;
	unsigned int extras;	/* its feature sets and quirks: enum hpa_feature */
	struct note note;
	const char *closed;	/* the reason why it refuses all I/O, or NULL */
	const char *refusal;	/* the reason why it refused our last command */
};

char *status_value(const struct drive *drive, const char *key);
bool password_is(const struct drive *drive, const char *state);
bool profile_has(const struct drive *drive, enum hpa_feature feature);
void read_extras(struct drive *drive);
uint64_t hidden_start(const struct drive *drive);
off_t system_bytes(const struct drive *drive);
const char *unfinished_work(const struct drive *drive, unsigned int kinds);
uint64_t user_sectors(const struct drive *drive);
uint64_t hidden_sectors(const struct drive *drive);
uint64_t overlay_sectors(const struct drive *drive);
char *setup_name(const char *name);
const char *public_name(const char *name);

#endif
