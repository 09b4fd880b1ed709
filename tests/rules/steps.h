/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a row can do to a drive. The opcodes are the manuals' numbers and not the names that
 * src/ uses, so that a wrong name there fails here.
 */
#ifndef HPA_RULES_STEPS_H
#define HPA_RULES_STEPS_H

#include "adapter.h"

enum rules_action { RULES_ATA, RULES_SCSI, RULES_EVENT, RULES_WAIT, RULES_NEW_DRIVE };

struct rules_step {
	const char *file;
	unsigned int line;
	enum rules_action action;

	struct rules_registers registers;	/* or the fields of a CDB of 10 bytes */
	u8 first;			/* the command that opens its pair, and has to succeed */
	enum rules_direction direction;
	u16 words[8];			/* the start of the data that goes out */
	const char *password;		/* from its byte 2 */
	u8 signature, sum;		/* if it ends in a signature, what its bytes add up to */

	enum rules_event event;
	u32 seconds;
	const struct rules_options *options;
};

#define STEP(...)	(&(const struct rules_step) { __FILE__, __LINE__, __VA_ARGS__ })

#define DRIVE(...) \
	STEP(RULES_NEW_DRIVE, .options = &(const struct rules_options) { __VA_ARGS__ })
#define WAIT(time)		STEP(RULES_WAIT, .seconds = (time))
#define SOFT_RESET		STEP(RULES_EVENT, .event = RULES_SOFT_RESET)
#define HARD_RESET		STEP(RULES_EVENT, .event = RULES_HARD_RESET)
#define POWER_CYCLE		STEP(RULES_EVENT, .event = RULES_POWER_CYCLE)

/* Any command, with its device register; and the same with only the LBA bit in that register */
#define TASKFILE(command, feature, count, lba, device, ...) \
	STEP(RULES_ATA, { command, device, feature, count, lba }, __VA_ARGS__)
#define ATA(command, feature, count, lba, ...) \
	TASKFILE(command, feature, count, lba, 0x40, __VA_ARGS__)

/* A command's data has as many sectors as its count says, and at least one. */
#define DATA_IN			.direction = RULES_IN
#define DATA_OUT		.direction = RULES_OUT
#define WITH_PASSWORD(text)	DATA_OUT, .password = (text)

#define IDENTIFY		ATA(0xec, 0, 1, 0, DATA_IN)
#define READ_EXT(lba, count)	ATA(0x24, 0, count, lba, DATA_IN)
#define WRITE_EXT(lba, count)	ATA(0x34, 0, count, lba, DATA_OUT)
#define VERIFY_28(lba, count)	ATA(0x40, 0, count, lba)
#define VERIFY_EXT(lba, count)	ATA(0x42, 0, count, lba)

#define READ_10(lba, count)	STEP(RULES_SCSI, { 0x28, 0, 0, count, lba }, DATA_IN)
#define WRITE_10(lba, count)	STEP(RULES_SCSI, { 0x2a, 0, 0, count, lba }, DATA_OUT)

#define READ_NATIVE_MAX		ATA(0xf8, 0, 0, 0)
#define READ_NATIVE_MAX_EXT	ATA(0x27, 0, 0, 0)
#define SET_MAX(lba)		ATA(0xf9, 0, 0, lba)
#define SET_MAX_EXT(lba)	ATA(0x37, 0, 0, lba)

/* The pair of those, for a size. A stored cap is a non-volatile one. */
#define CAP(size)		ATA(0xf9, 0, 0, (size) - 1, .first = 0xf8)
#define CAP_EXT(size)		ATA(0x37, 0, 0, (size) - 1, .first = 0x27)
#define STORE_CAP(size)		ATA(0xf9, 0, 1, (size) - 1, .first = 0xf8)
#define STORE_CAP_EXT(size)	ATA(0x37, 0, 1, (size) - 1, .first = 0x27)

#define SET_MAX_PASSWORD(text)	ATA(0xf9, 1, 1, 0, WITH_PASSWORD(text))
#define SET_MAX_LOCK		ATA(0xf9, 2, 0, 0)
#define SET_MAX_UNLOCK(text)	ATA(0xf9, 3, 1, 0, WITH_PASSWORD(text))
#define SET_MAX_FREEZE		ATA(0xf9, 4, 0, 0)

#define SET_FEATURES(feature)	ATA(0xef, feature, 0, 0)
#define OFFSET_ON		SET_FEATURES(0x09)
#define OFFSET_OFF		SET_FEATURES(0x89)
#define REVERT_ON		SET_FEATURES(0xcc)
#define REVERT_OFF		SET_FEATURES(0x66)

/* Device Configuration Overlay. Word 7 of its data has the features that are to stay on. */
#define DCO(feature, ...)	ATA(0xb1, feature, 0, 0, __VA_ARGS__)
#define DCO_RESTORE		DCO(0xc0)
#define DCO_FREEZE		DCO(0xc1)
#define DCO_IDENTIFY		DCO(0xc2, DATA_IN)
#define DCO_SET_DATA(lba, word_7, mark, total) \
	DCO(0xc3, DATA_OUT, .words = { 2, 7, 0x3f, lba, [7] = (word_7) }, \
	    .signature = (mark), .sum = (total))
#define DCO_SET(lba)		DCO_SET_DATA(lba, 0xffff, 0xa5, 0)

#define AMAC_NATIVE		ATA(0x78, 0, 0, 0)
#define AMAC_SET(lba)		ATA(0x78, 1, 0, lba)
#define AMAC_FREEZE		ATA(0x78, 2, 0, 0)

/* Security. The flags are word 0 of the data. */
enum { USER = 0, MASTER = 0x0001, ENHANCED = 0x0002, MAXIMUM = 0x0100 };

#define SECURITY(command, flags, text, ...) \
	ATA(command, 0, 1, 0, WITH_PASSWORD(text), .words = { flags }, __VA_ARGS__)
#define PASSWORD(flags, text)	SECURITY(0xf1, flags, text)
#define UNLOCK(flags, text)	SECURITY(0xf2, flags, text)
#define ERASE_PREPARE		ATA(0xf3, 0, 0, 0)
#define ERASE_UNIT(flags, text)	SECURITY(0xf4, flags, text)
#define ERASE(flags, text)	SECURITY(0xf4, flags, text, .first = 0xf3)
#define SECURITY_FREEZE		ATA(0xf5, 0, 0, 0)
#define DISABLE(flags, text)	SECURITY(0xf6, flags, text)

/* Sanitize. The flags are its count. */
enum { CLEAR = 0x01, CLEARABLE = 0x10, INVERT = 0x80 };

#define SANITIZE_STATUS(flags)	ATA(0xb4, 0x00, flags, 0)
#define CRYPTO_SCRAMBLE		ATA(0xb4, 0x11, 0, 0x43727970)
#define BLOCK_ERASE(flags)	ATA(0xb4, 0x12, flags, 0x426b4572)
#define OVERWRITE(flags, with)	ATA(0xb4, 0x14, flags, 0x4f5700000000 | (with))
#define SANITIZE_FREEZE		ATA(0xb4, 0x20, 0, 0x46724c6b)

/* The command of either kind only starts an erase. One of these ends it, and has its result. */
#define ERASE_ENDS		STEP(RULES_EVENT, .event = RULES_ERASE_ENDS)
#define ERASE_FAILS		STEP(RULES_EVENT, .event = RULES_ERASE_FAILS)

#define SMART(feature, low, ...) ATA(0xb0, feature, 1, 0xc24f00 | (low), __VA_ARGS__)
#define SMART_DATA		SMART(0xd0, 0, DATA_IN)
#define SELF_TEST(kind)		SMART(0xd4, kind)
#define SMART_LOG(address)	SMART(0xd5, address, DATA_IN)
#define SMART_ON		SMART(0xd8, 0)
#define SMART_OFF		SMART(0xd9, 0)
#define SMART_STATUS		SMART(0xda, 0)
#define READ_LOG_EXT(address)	ATA(0x2f, 0, 1, address, DATA_IN)
#define MAKE_BAD(lba, count)	ATA(0x45, 0x55, count, lba)

/* A range is three words of address, and one of count. */
#define TRIM_WORDS(...)		ATA(0x06, 1, 1, 0, DATA_OUT, .words = { __VA_ARGS__ })
#define TRIM(lba, count)	TRIM_WORDS(lba, 0, 0, count)

#endif
