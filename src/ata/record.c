// SPDX-License-Identifier: GPL-2.0-only

#include "ata/features.h"
#include "ata/record.h"

/* The first is only read. */
enum { CAP_VERSION = 1, FULL_VERSION };

enum {
	HAS_USER	= BIT(0),
	HAS_MASTER	= BIT(1),
	MAXIMUM_LEVEL	= BIT(2),
	MAY_CLEAR	= BIT(3),
};

struct disk_secret {
	u8 salt[HPA_SALT_BYTES];
	u8 hash[HPA_HASH_BYTES];
};

/* Every version has to keep the first three fields, and what the checksum covers. */
struct disk_record {
	u8 magic[8];
	__le32 crc;		/* of the rest of the slot */
	__le32 version;
	__le64 sequence;
	__le64 medium_sectors;
	__le64 max_sectors;
	u8 set_by_bits;		/* 0, 28 or 48 */
	u8 sanitize_stage;	/* version 1 can only tell of a success */

	/* From version 2 */
	u8 flags;
	u8 padding;
	__le32 pattern;
	__le64 overlay_sectors;
	__le16 master_revision;
	struct disk_secret user, master;
	u8 reserved[256 - 154];

	/* In either version */
	struct hpa_identity identity;
	char note[HPA_NOTE_BYTES];
	u8 rest[HPA_SLOT_BYTES - 256 - sizeof(struct hpa_identity) - HPA_NOTE_BYTES];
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
 * not be somebody else's data. It has only a cap and an overlay, which a table gives.
 */
static bool is_new(const struct disk_record *slots)
{
	size_t i, unused = offsetof(struct disk_record, master_revision);

	if (!is_zero(&slots[1], sizeof(slots[1])))
		return false;
	if (has_magic(&slots[0]))
		return true;
	for (i = 0; i < sizeof(slots->magic); i++)
		if (slots[0].magic[i] && slots[0].magic[i] != HPA_MAGIC[i])
			return false;
	return is_zero((const u8 *)slots + unused, sizeof(*slots) - unused);
}

static bool is_sanitizing(const struct disk_record *record)
{
	return le32_to_cpu(record->version) == FULL_VERSION &&
	       record->sanitize_stage == HPA_SANITIZE_RUNNING;
}

static bool is_whole_blocks(const struct hpa_spec *spec, u64 sectors)
{
	return !(sectors & (BIT(spec->block_shift) - 1));
}

static const char *decode_cap(const struct hpa_spec *spec, const struct disk_record *record,
			      struct hpa_nv *nv)
{
	const u8 *width = memchr(width_bits, record->set_by_bits, sizeof(width_bits));
	u64 native_blocks = nv->overlay_blocks ?: spec->medium_blocks;
	u64 max_sectors = le64_to_cpu(record->max_sectors);
	struct hpa_cap *cap = &nv->cap;

	if (!width || !max_sectors || max_sectors > native_blocks << spec->block_shift)
		return "metadata holds an impossible cap";
	if (!is_whole_blocks(spec, max_sectors))
		return "metadata holds a cap that is not aligned to the logical block";

	cap->blocks = max_sectors >> spec->block_shift;
	cap->set_by = width - width_bits;

	/* No command could change a cap of a width that this profile lacks. */
	if (cap->blocks == native_blocks ||
	    (cap->set_by == HPA_WIDTH_48 && !(spec->features & HPA_HAS_LBA48)))
		cap->set_by = HPA_WIDTH_NONE;
	return NULL;
}

static void decode_secret(const struct disk_secret *from, struct hpa_secret *to)
{
	to->is_set = true;
	memcpy(to->salt, from->salt, sizeof(to->salt));
	memcpy(to->hash, from->hash, sizeof(to->hash));
}

static const char *decode_feature_sets(const struct hpa_spec *spec,
				       const struct disk_record *record, struct hpa_nv *nv)
{
	u64 overlay_sectors = le64_to_cpu(record->overlay_sectors);

	if (overlay_sectors >= spec->medium_blocks << spec->block_shift ||
	    !is_whole_blocks(spec, overlay_sectors))
		return "metadata holds an impossible overlay";
	if (record->sanitize_stage > HPA_SANITIZE_FAILED)
		return "metadata holds an impossible stage of a sanitize";
	nv->overlay_blocks = overlay_sectors >> spec->block_shift;

	if (record->flags & HAS_USER) {
		decode_secret(&record->user, &nv->user);
		nv->maximum_level = record->flags & MAXIMUM_LEVEL;
	}
	if (record->flags & HAS_MASTER) {
		decode_secret(&record->master, &nv->master);
		nv->master_revision = le16_to_cpu(record->master_revision);
	}

	nv->sanitize.stage = record->sanitize_stage;
	if (nv->sanitize.stage == HPA_SANITIZE_RUNNING)
		nv->sanitize.pattern = le32_to_cpu(record->pattern);
	if (nv->sanitize.stage >= HPA_SANITIZE_RUNNING)
		nv->sanitize.may_clear = record->flags & MAY_CLEAR;
	return NULL;
}

static const char *check_features(const struct hpa_spec *spec, const struct hpa_nv *nv)
{
	unsigned int lacking = hpa_needed_features(nv) & ~spec->features;

	if (nv->cap.blocks < (nv->overlay_blocks ?: spec->medium_blocks) &&
	    !(spec->features & HPA_CAN_CAP))
		return "metadata holds a cap, and this drive has no command that could lift it";
	if (lacking & HPA_HAS_DCO)
		return "metadata holds an overlay, which needs the feature dco";
	if (lacking & HPA_HAS_SECURITY)
		return "metadata holds a password, which needs the feature security";
	if (lacking & HPA_HAS_SANITIZE)
		return "metadata holds an unfinished sanitize, which needs the feature sanitize";
	return NULL;
}

static const char *decode_record(const struct hpa_spec *spec, const struct disk_record *record,
				 struct hpa_nv *nv)
{
	const char *why = NULL;

	if (le64_to_cpu(record->medium_sectors) != spec->medium_blocks << spec->block_shift)
		return "metadata is for a drive of another native size";
	if (!hpa_is_note(record->note))
		return "metadata holds an impossible note";

	memset(nv, 0, sizeof(*nv));
	memcpy(nv->note, record->note, sizeof(nv->note));
	if (le32_to_cpu(record->version) == FULL_VERSION)
		why = decode_feature_sets(spec, record, nv);
	else if (record->sanitize_stage == HPA_SANITIZE_SUCCEEDED)
		nv->sanitize.stage = HPA_SANITIZE_SUCCEEDED;
	return why ?: decode_cap(spec, record, nv) ?: check_features(spec, nv);
}

const char *hpa_decode_metadata(const struct hpa_spec *spec, const void *slots,
				struct hpa_stored *stored)
{
	const struct disk_record *records = slots, *newest = NULL, *other;
	unsigned int i;

	for (i = 0; i < 2; i++) {
		if (!is_valid(&records[i]))
			continue;
		if (le32_to_cpu(records[i].version) > FULL_VERSION)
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
	stored->medium_sectors = le64_to_cpu(newest->medium_sectors);
	stored->identity = newest->identity;
	stored->next_slot = newest == records;
	other = &records[stored->next_slot];
	stored->damaged = !is_valid(other) &&
			  (stored->sequence > 1 || !is_zero(other, sizeof(*other)));
	stored->fallback_erases = is_valid(other) && is_sanitizing(other) && !is_sanitizing(newest);
	return decode_record(spec, newest, &stored->nv);
}

static void encode_secret(const struct hpa_secret *from, struct disk_secret *to)
{
	memcpy(to->salt, from->salt, sizeof(to->salt));
	memcpy(to->hash, from->hash, sizeof(to->hash));
}

void hpa_encode_record(const struct hpa_spec *spec, const struct hpa_nv *nv,
		       const struct hpa_identity *identity, u64 sequence, void *slot)
{
	struct disk_record *record = slot;

	memset(record, 0, sizeof(*record));
	memcpy(record->magic, HPA_MAGIC, sizeof(record->magic));
	record->version = cpu_to_le32(FULL_VERSION);
	record->sequence = cpu_to_le64(sequence);
	record->medium_sectors = cpu_to_le64(spec->medium_blocks << spec->block_shift);
	record->max_sectors = cpu_to_le64(nv->cap.blocks << spec->block_shift);
	record->set_by_bits = width_bits[nv->cap.set_by];
	record->sanitize_stage = nv->sanitize.stage;

	record->flags = (nv->user.is_set ? HAS_USER : 0) | (nv->master.is_set ? HAS_MASTER : 0) |
			(nv->maximum_level ? MAXIMUM_LEVEL : 0) |
			(nv->sanitize.may_clear ? MAY_CLEAR : 0);
	record->pattern = cpu_to_le32(nv->sanitize.pattern);
	record->overlay_sectors = cpu_to_le64(nv->overlay_blocks << spec->block_shift);
	record->master_revision = cpu_to_le16(nv->master_revision);
	encode_secret(&nv->user, &record->user);
	encode_secret(&nv->master, &record->master);
	memcpy(record->note, nv->note, sizeof(record->note));
	if (identity)
		record->identity = *identity;
	record->crc = cpu_to_le32(checksum(record));
}
