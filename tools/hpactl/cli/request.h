/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_CLI_REQUEST_H
#define HPACTL_CLI_REQUEST_H

#include "base/basics.h"

/* The values of an option that can be repeated */
struct list {
	char *items;	/* with commas between them, or NULL */
	size_t length;
};

/* The command line: the words after the command's name, and the options */
struct request {
	char **words;
	int nr_words;
	const char *hide, *visible, *profile, *metadata, *key_file, *format, *sector_size;
	const char *append, *area, *dco, *junit, *timeout, *suite, *boot, *html;
	const char *fail_on, *baseline, *system_size;
	const char *like, *model, *serial, *firmware, *wwn, *erase_seconds, *erase_pattern;
	struct list features, quirks, cases, bad_sectors, dead_sectors;
	bool from_hpatab;
	bool was_cut_short;	/* an earlier create for this line of hpatab was killed */
	bool read_only, split_at_wrap, exclusive_switch, self_contained, partitions, sata;
	bool json, temporary, whole_disk, recovery, passthrough, force, imager, keep, list;
	bool replace_all, abandon;
};

#endif
