// SPDX-License-Identifier: GPL-2.0-only

#include "device/record.h"

#define FORMAT_VERSION	1

/* Every version has to keep the first three fields, and what the checksum covers. */
struct disk_record {
	u8 magic[8];
	__le32 crc;		/* of the rest of the slot */
	__le32 version;
	__le64 sequence;
	__le64 native_sectors;
	__le64 max_sectors;
	u8 set_by_bits;		/* 0, 28 or 48 */
	u8 reserved[HPA_SLOT_BYTES - 41];
};

static_assert(sizeof(struct disk_record) == HPA_SLOT_BYTES, "a record fills its slot");

static const u8 width_bits[] = { [HPA_WIDTH_NONE] = 0, [HPA_WIDTH_28] = 28, [HPA_WIDTH_48] = 48 };

static u32 checksum(const struct disk_record *record)
{
	size_t skip = offsetof(struct disk_record, version);

	return ~crc32_le(~0, (const u8 *)record + skip, sizeof(*record) - skip);
}

static bool is_zero(const void *data, size_t bytes)
{
	const u8 *first = data;

	return !*first && !memcmp(first, first + 1, bytes - 1);
}

static bool has_magic(const struct disk_record *record)
{
	return !memcmp(record->magic, HPA_MAGIC, sizeof(record->magic));
}

static bool is_valid(const struct disk_record *record)
{
	return has_magic(record) && le32_to_cpu(record->crc) == checksum(record) &&
	       record->version && record->sequence;
}

/*
 * The second slot is written before any command reports success, so while it is
 * blank nothing has been promised. The first may be part of a record, but must
 * not be somebody else's data.
 */
static bool is_new(const struct disk_record *slots)
{
	size_t i;

	if (!is_zero(&slots[1], sizeof(slots[1])))
		return false;
	if (has_magic(&slots[0]))
		return true;
	for (i = 0; i < sizeof(slots->magic); i++)
		if (slots[0].magic[i] && slots[0].magic[i] != HPA_MAGIC[i])
			return false;
	return is_zero(slots[0].reserved, sizeof(slots->reserved));
}

static const char *decode_cap(const struct hpa_spec *spec, const struct disk_record *record,
			      struct hpa_cap *nv)
{
	const u8 *width = memchr(width_bits, record->set_by_bits, sizeof(width_bits));
	u64 native_sectors = spec->native_blocks << spec->block_shift;
	u64 max_sectors = le64_to_cpu(record->max_sectors);

	if (le64_to_cpu(record->native_sectors) != native_sectors)
		return "metadata is for a drive of another native size";
	if (!width || !max_sectors || max_sectors > native_sectors)
		return "metadata holds an impossible cap";
	if (max_sectors & (BIT(spec->block_shift) - 1))
		return "metadata holds a cap that is not aligned to the logical block";

	nv->blocks = max_sectors >> spec->block_shift;
	nv->set_by = width - width_bits;

	/* No command could change a cap of a width that this profile lacks. */
	if (nv->blocks == spec->native_blocks ||
	    (nv->set_by == HPA_WIDTH_48 && !(spec->profile->features & HPA_HAS_LBA48)))
		nv->set_by = HPA_WIDTH_NONE;
	return NULL;
}

const char *hpa_decode_metadata(const struct hpa_spec *spec, const void *slots,
				struct hpa_stored *stored)
{
	const struct disk_record *records = slots, *newest = NULL, *other;
	unsigned int i;

	for (i = 0; i < 2; i++) {
		if (!is_valid(&records[i]))
			continue;
		if (le32_to_cpu(records[i].version) > FORMAT_VERSION)
			return "metadata is in a newer format than this module knows";
		if (!newest || le64_to_cpu(records[i].sequence) > le64_to_cpu(newest->sequence))
			newest = &records[i];
	}

	if (!newest) {
		if (!is_new(records))
			return "metadata has no valid record, and is not all zeroes";
		*stored = (struct hpa_stored) { stored->nv };
		stored->damaged = !is_zero(records, sizeof(*records));
		return NULL;
	}

	stored->sequence = le64_to_cpu(newest->sequence);
	if (stored->sequence > S64_MAX)
		return "metadata holds an impossible sequence number";
	stored->native_sectors = le64_to_cpu(newest->native_sectors);
	stored->next_slot = newest == records;
	other = &records[stored->next_slot];
	stored->damaged = !is_valid(other) &&
			  (stored->sequence > 1 || !is_zero(other, sizeof(*other)));
	return decode_cap(spec, newest, &stored->nv);
}

void hpa_encode_record(const struct hpa_spec *spec, struct hpa_cap nv, u64 sequence, void *slot)
{
	struct disk_record *record = slot;

	memset(record, 0, sizeof(*record));
	memcpy(record->magic, HPA_MAGIC, sizeof(record->magic));
	record->version = cpu_to_le32(FORMAT_VERSION);
	record->sequence = cpu_to_le64(sequence);
	record->native_sectors = cpu_to_le64(spec->native_blocks << spec->block_shift);
	record->max_sectors = cpu_to_le64(nv.blocks << spec->block_shift);
	record->set_by_bits = width_bits[nv.set_by];
	record->crc = cpu_to_le32(checksum(record));
}
