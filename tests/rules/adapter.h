/* SPDX-License-Identifier: GPL-2.0-only */
/* A drive without a device, in terms that do not depend on how src/ is laid out. */
#ifndef HPA_RULES_ADAPTER_H
#define HPA_RULES_ADAPTER_H

#include <kunit/test.h>

#define RULES_SECTOR_BYTES	512
#define RULES_SENSE_BYTES	32

struct rules_range {
	u64 start, sectors;
};

/* As the table's options of these names. A block is one sector, and 0 or NULL is the default. */
struct rules_options {
	u64 sectors;			/* the table's length */
	u64 max_sectors, dco_sectors;
	const char *profile, *features, *quirks;
	bool split_at_wrap;
	u32 erase_seconds, erase_pattern;
	struct rules_range bad[2], dead;
	const u16 *like;		/* 256 words */
};

struct rules_registers {
	u8 command, device;
	u16 feature, count;
	u64 lba;
	u8 status, error;		/* only after a command */
};

enum rules_direction { RULES_NO_DATA, RULES_IN, RULES_OUT };

enum rules_event {
	RULES_SOFT_RESET,
	RULES_HARD_RESET,
	RULES_POWER_CYCLE,
	RULES_ERASE_ENDS,		/* the erase under way writes all that it is going to */
	RULES_ERASE_FAILS,		/* or the backing device fails its first write */
};

/* One command or event, and what came of it */
struct rules_exchange {
	struct rules_registers registers;	/* as sent, and then as returned */
	enum rules_direction direction;
	u32 data_bytes;
	u8 data[RULES_SECTOR_BYTES];		/* unless it reads or writes the medium */

	const char *reason;			/* as the status would name it */
	struct rules_range lands[4];		/* what it reads or writes on the medium */
	u32 pattern;				/* what an erase has written there */
	bool flushes;
	u8 sense[RULES_SENSE_BYTES];		/* of a CDB; zeroes for GOOD status */
};

struct rules_drive;

/* Return NULL, having failed @test, if there can be no such drive. */
struct rules_drive *hpa_rules_new_drive(struct kunit *test, const struct rules_options *options);

void hpa_rules_send_taskfile(struct rules_drive *drive, struct rules_exchange *exchange);
void hpa_rules_send_cdb(struct rules_drive *drive, const u8 *cdb, struct rules_exchange *exchange);
void hpa_rules_cause(struct rules_drive *drive, enum rules_event event,
		     struct rules_exchange *exchange);
void hpa_rules_pass_time(struct rules_drive *drive, u32 seconds);

/* Print " KEY=VALUE" for each setting, with the words of the status. */
void hpa_rules_print_state(const struct rules_drive *drive, char *to, size_t size);

#endif
