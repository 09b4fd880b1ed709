// SPDX-License-Identifier: GPL-2.0-only
/* The logs (rule 60). Each is one sector, and all but the directory end with a checksum. */

#include "ata/words.h"
#include "features/health/logs.h"

#define VERSION		1
#define W84_LOGS	BIT(5)		/* and in word 87 */
#define WAS_ACTIVE	3		/* the drive's state at an error */

void hpa_announce_logs(const struct hpa_drive *drive, u8 *id)
{
	hpa_add_bits(id, ATA_ID_CFSSE, W84_LOGS);
	hpa_add_bits(id, ATA_ID_CSF_DEFAULT, W84_LOGS);
}

void hpa_log_error(const struct hpa_drive *drive, const struct hpa_command *cmd,
		   enum hpa_reason reason, u64 lba)
{
	struct hpa_health *health = drive->health;
	struct hpa_logged_error entry = {
		cmd->tf, lba, hpa_age(health), hpa_reasons[reason].ata_error, cmd->tag,
	};

	if (cmd->route == HPA_BY_PORT_QUEUED)
		health->queued_error = entry;
	if (entry.error & (ATA_UNC | ATA_IDNF))
		health->errors[health->nr_errors++ % HPA_LOGGED_ERRORS] = entry;
}

static u8 *put_le(u8 *to, unsigned int bytes, u64 value)
{
	for (; bytes--; value >>= 8)
		*to++ = value;
	return to;
}

/* From the count to the device register. Each returns where they end. */

static u8 *put_narrow(u8 *to, const struct hpa_taskfile *tf, u64 lba)
{
	struct hpa_taskfile narrow = *tf;

	hpa_put_lba28(&narrow, min_t(u64, lba | (lba >> 24 ? 0 : (tf->device & 0x0f) << 24),
				     HPA_LBA28_MAX));
	return put_le(put_le(put_le(to, 1, tf->count), 3, narrow.lba), 1, narrow.device);
}

static u8 *put_wide(u8 *to, const struct hpa_taskfile *tf, u64 lba)
{
	unsigned int shift;

	to = put_le(to, 2, tf->count);
	for (shift = 0; shift < 24; shift += 8)
		to = put_le(put_le(to, 1, lba >> shift), 1, lba >> (shift + 24));
	return put_le(to, 1, tf->device);
}

/* An entry has room for five commands. The last is the one that failed; the others stay blank. */
static void put_error(u8 *to, const struct hpa_logged_error *entry, bool wide)
{
	u8 *(*put_registers)(u8 *, const struct hpa_taskfile *, u64) = wide ? put_wide : put_narrow;
	const struct hpa_taskfile *tf = &entry->sent;

	to = put_le(to + 4 * (wide ? 18 : 12) + 1, 1 + wide, tf->feature);
	to = put_le(put_registers(to, tf, tf->lba), 1 + wide, tf->command);
	to = put_le(to, 4, entry->age * 1000);

	to = put_registers(put_le(to + 1, 1, entry->error), tf, entry->lba);
	to = put_le(to, 1, ATA_DRDY | ATA_DSC | ATA_ERR);
	put_le(put_le(to + 19, 1, WAS_ACTIVE), 2, hpa_hours(entry->age));
}

static void put_self_test(u8 *to, const struct hpa_self_test *test, bool wide)
{
	to = put_le(put_le(to, 1, test->kind), 1, test->status);
	to = put_le(to, 2, hpa_hours(test->age));
	put_le(to + 1, wide ? 6 : 4, wide ? test->lba : min_t(u64, test->lba, U32_MAX));
}

/* Which of @slots has the newest of @count entries, from 1; or 0 */
static unsigned int newest(u32 count, unsigned int slots)
{
	return count ? (count - 1) % slots + 1 : 0;
}

static void fill_errors(const struct hpa_health *health, u8 *page, bool wide)
{
	unsigned int slots = wide ? 4 : 5, bytes = wide ? 124 : 90;
	u32 count = health->nr_errors, i;
	u8 *entries = put_le(put_le(page, 1 + wide, VERSION), 1 + wide, newest(count, slots));

	for (i = count - min_t(u32, count, slots); i < count; i++)
		put_error(entries + i % slots * bytes, &health->errors[i % HPA_LOGGED_ERRORS],
			  wide);
	put_le(entries + slots * bytes, 2, min_t(u32, count, U16_MAX));
}

static void fill_self_tests(const struct hpa_health *health, u8 *page, bool wide)
{
	unsigned int slots = wide ? 19 : 21, bytes = wide ? 26 : 24;
	u32 count = health->nr_self_tests, i;
	u8 *entries = page + (wide ? 4 : 2);

	page[0] = VERSION;
	page[wide ? 2 : 508] = newest(count, slots);
	for (i = count - min_t(u32, count, slots); i < count; i++)
		put_self_test(entries + i % slots * bytes,
			      &health->self_tests[i % HPA_LOGGED_SELF_TESTS], wide);
}

static void fill_queued_error(const struct hpa_health *health, u8 *page, bool wide)
{
	const struct hpa_logged_error *entry = &health->queued_error;

	if (!entry->error)
		return;
	page[0] = entry->tag;
	page[2] = ATA_DRDY | ATA_DSC | ATA_ERR;
	page[3] = entry->error;
	put_le(put_le(put_le(page + 4, 3, entry->lba), 1, ATA_LBA), 3, entry->lba >> 24);
	put_le(page + 12, 2, entry->sent.count);
}

static const struct log {
	u8 address;
	enum hpa_log_reader reader;
	unsigned int needs;		/* enum hpa_feature */
	void (*fill)(const struct hpa_health *health, u8 *page, bool wide);
} logs[] = {
	{ 0x01, HPA_SMART_LOG,		HPA_HAS_SMART,			fill_errors },
	{ 0x03, HPA_GENERAL_LOG,	HPA_HAS_SMART | HPA_HAS_LOGS,	fill_errors },
	{ 0x06, HPA_SMART_LOG,		HPA_HAS_SMART,			fill_self_tests },
	{ 0x07, HPA_GENERAL_LOG,	HPA_HAS_SMART | HPA_HAS_LOGS,	fill_self_tests },
	{ 0x10, HPA_GENERAL_LOG,	HPA_HAS_LOGS,			fill_queued_error },
};

static const struct log *find_log(const struct hpa_drive *drive, enum hpa_log_reader reader,
				  u64 address)
{
	const struct log *log;

	for (log = logs; log < logs + ARRAY_SIZE(logs); log++)
		if (log->address == address && log->reader == reader && hpa_has(drive, log->needs))
			return log;
	return NULL;
}

static void fill_directory(const struct hpa_drive *drive, enum hpa_log_reader reader, u8 *page)
{
	const struct log *log;

	hpa_put_word(page, 0, VERSION);
	for (log = logs; log < logs + ARRAY_SIZE(logs); log++)
		hpa_put_word(page, log->address, !!find_log(drive, reader, log->address));
}

enum hpa_reason hpa_send_log(const struct hpa_drive *drive, struct hpa_command *cmd,
			     enum hpa_log_reader reader, u64 address)
{
	const struct log *log = find_log(drive, reader, address);

	if ((address && !log) || cmd->tf.count > 1)
		return HPA_UNSUPPORTED;
	if (!hpa_transfers(cmd, HPA_TO_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;

	memset(cmd->data, 0, ATA_SECT_SIZE);
	if (!log) {
		fill_directory(drive, reader, cmd->data);
		return HPA_OK;
	}
	log->fill(drive->health, cmd->data, reader == HPA_GENERAL_LOG);
	cmd->data[ATA_SECT_SIZE - 1] = hpa_checksum(cmd->data);
	return HPA_OK;
}

/* Above the log's address, the registers choose a page, and only page 0 exists. */
enum hpa_reason hpa_read_log(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return hpa_send_log(drive, cmd, HPA_GENERAL_LOG, cmd->tf.lba);
}
