// SPDX-License-Identifier: GPL-2.0-only
/* Being like a real drive (rules 51 and 52). */

#include "ata/execute.h"
#include "ata/features.h"
#include "ata/words.h"
#include "features/identity/fua.h"
#include "features/identity/like.h"

#define COMPACT_FLASH		0x848a
#define NEEDS_NO_SPIN_UP	0xc837
#define NEED_A_VERSION		(HPA_HAS_AMAC | HPA_HAS_SANITIZE | HPA_HAS_TRIM)

enum {
	W0_INCOMPLETE	= BIT(2),
	W0_NOT_A_DISK	= BIT(15),
	W49_LBA		= BIT(9),
	W80_FROM_ATA_7	= 0xff80,
	W84_WWN		= BIT(8),
	W106_LONG_BLOCK	= BIT(12),
	W106_LARGE_PHYSICAL = BIT(13),
};

static u16 word_of(const u8 *id, unsigned int word)
{
	return hpa_get_words(id, word, 1);
}

static bool is_valid(const u8 *id, unsigned int word)
{
	return (word_of(id, word) & 0xc000) == HPA_WORD_VALID;
}

void hpa_get_name(const u8 *id, unsigned int word, unsigned int bytes, char *to)
{
	unsigned int i;

	for (i = 0; i < bytes; i++) {
		u8 c = id[2 * word + (i ^ 1)];

		to[i] = c < ' ' || c > '~' ? ' ' : c;
	}
	while (i && to[i - 1] == ' ')
		i--;
	to[i] = 0;
}

static const struct announcement {
	unsigned int feature;
	u8 word, bit;
	u8 vouched_by;		/* the word that says whether this one is valid */
} announcements[] = {
	{ HPA_HAS_SMART,		82,	0,	83 },
	{ HPA_HAS_SECURITY,		82,	1,	83 },
	{ HPA_HAS_SET_MAX,		82,	10,	83 },
	{ HPA_HAS_OFFSET,		83,	7,	83 },
	{ HPA_HAS_SET_MAX_SECURITY,	83,	8,	83 },
	{ HPA_HAS_LBA48,		83,	10,	83 },
	{ HPA_HAS_DCO,			83,	11,	83 },
	{ HPA_HAS_AMAC,			119,	8,	119 },
	{ HPA_HAS_SANITIZE,		59,	12,	83 },
	{ HPA_HAS_CRYPTO,		59,	13,	83 },
	{ HPA_HAS_TRIM,			169,	0,	83 },
};

unsigned int hpa_features_in(const u8 *id)
{
	const struct announcement *row;
	unsigned int features = 0;

	for (row = announcements; row < announcements + ARRAY_SIZE(announcements); row++)
		if (is_valid(id, row->vouched_by) && word_of(id, row->word) != U16_MAX &&
		    (word_of(id, row->word) & BIT(row->bit)))
			features |= row->feature;
	return features;
}

unsigned int hpa_features_like(const u8 *like, const struct hpa_profile *profile,
			       unsigned int extras)
{
	unsigned int features = hpa_features_in(like);

	if (!(features & HPA_HAS_LBA48))
		features &= ~(HPA_HAS_AMAC | HPA_HAS_SANITIZE | HPA_HAS_TRIM);
	if (!(features & HPA_HAS_SANITIZE))
		features &= ~HPA_HAS_CRYPTO;
	if (extras & HPA_HAS_DCO)
		features &= ~HPA_HAS_AMAC;
	if ((features | extras) & HPA_HAS_AMAC)
		features &= ~(HPA_HAS_SET_MAX | HPA_HAS_DCO);
	if (!(features & HPA_HAS_SET_MAX))
		features &= ~(HPA_HAS_SET_MAX_SECURITY | HPA_HAS_OFFSET);
	if (features & HPA_HAS_OFFSET)
		features |= profile->features & HPA_HAS_OFFSET_LOOKAHEAD;
	return features | hpa_with_implied(extras);
}

u64 hpa_blocks_in(const u8 *id)
{
	u64 wide = hpa_get_words(id, ATA_ID_LBA_CAPACITY_2, 4);

	if (wide && (hpa_features_in(id) & HPA_HAS_LBA48))
		return wide;
	return hpa_get_words(id, ATA_ID_LBA_CAPACITY, 2);
}

static u16 sector_sizes(const u8 *id)
{
	return is_valid(id, ATA_ID_SECTOR_SIZE) ? word_of(id, ATA_ID_SECTOR_SIZE) : 0;
}

u64 hpa_block_bytes_in(const u8 *id)
{
	if (sector_sizes(id) & W106_LONG_BLOCK)
		return 2 * hpa_get_words(id, ATA_ID_LOGICAL_SECTOR_SIZE, 2);
	return ATA_SECT_SIZE;
}

u64 hpa_physical_bytes_in(const u8 *id)
{
	u16 sizes = sector_sizes(id);

	return hpa_block_bytes_in(id) << (sizes & W106_LARGE_PHYSICAL ? sizes & 0x0f : 0);
}

u64 hpa_wwn_in(const u8 *id)
{
	unsigned int i;
	u64 wwn = 0;

	for (i = 0; i < 4; i++)
		wwn = wwn << 16 | word_of(id, ATA_ID_WWN + i);
	return is_valid(id, ATA_ID_CFSSE) && (word_of(id, ATA_ID_CFSSE) & W84_WWN) ? wwn : 0;
}

const char *hpa_check_like(const u8 *id)
{
	u64 block_bytes = hpa_block_bytes_in(id);
	u16 config = word_of(id, ATA_ID_CONFIG);

	if (id[ATA_SECT_SIZE - 2] == HPA_SIGNATURE && id[ATA_SECT_SIZE - 1] != hpa_checksum(id))
		return "the IDENTIFY data fails its checksum";
	if ((config & W0_NOT_A_DISK) && config != COMPACT_FLASH)
		return "the IDENTIFY data is not of an ATA disk, but perhaps of a CD drive";
	if (block_bytes < ATA_SECT_SIZE || block_bytes > 4096 || (block_bytes & (block_bytes - 1)))
		return "the IDENTIFY data has a logical sector other than 512, 1024, 2048 or 4096";
	if (hpa_physical_bytes_in(id) > 65536)
		return "the IDENTIFY data has a physical sector above 64 KiB";
	return NULL;
}

/*
 * A word that has no row is the real drive's. In the others, the bits in @kept are that
 * drive's, and the rest are our own. Of those, the ones in @optional are set only if that
 * drive has them too, or if the table has added the feature set @owner.
 */
static const struct rule {
	u8 first, last;
	u16 kept, optional;
	unsigned int owner;
} rules[] = {
	/* The size and the geometry */
	{ 1, 1 }, { 3, 3 }, { 6, 6 }, { 54, 58 }, { 60, 61 }, { 100, 103 }, { 230, 233 },
	{ 106, 106, HPA_WORD_VALID }, { 117, 118 }, { 209, 209, HPA_WORD_VALID },

	/* Trusted Computing, removable media, SCT and a non-volatile cache, which we lack */
	{ 48, 48, 0xfffe }, { 127, 127 }, { 206, 206 }, { 214, 214 },

	/* SATA: the speeds are kept; NCQ and the preservation of settings are optional. */
	{ 76, 76, 0x000e, 0x010e }, { 77, 77, 0x000e }, { 78, 79, 0, 0x0040 },

	/* NOP, which has only to abort; power management; the two flushes */
	{ 82, 82, 0x4000, 0x0008 }, { 85, 85, 0x4000, 0x0008 },
	{ 83, 83, 0, 0x3000 }, { 86, 86, 0x8000, 0x3000 },

	/* SMART's error log and self-tests, READ LOG EXT, and FUA */
	{ 84, 84, 0, 0x0063, HPA_HAS_SMART }, { 87, 87, 0, 0x0063, HPA_HAS_SMART },
	{ 119, 120, HPA_WORD_VALID },

	/* What a read gives after a TRIM, and TRIM itself */
	{ 69, 69, 0, 0x4020, HPA_HAS_TRIM }, { 105, 105 }, { 169, 169 },

	/* Multiple and Sanitize, Security, and the world wide name */
	{ 59, 59 }, { 89, 90 }, { 92, 92 }, { 128, 128 }, { 108, 111 },
};

static u16 imitate_word(const struct hpa_spec *spec, unsigned int word, u16 own)
{
	u16 real = word_of(spec->like, word);
	const struct rule *rule;

	for (rule = rules; rule < rules + ARRAY_SIZE(rules); rule++) {
		if (word < rule->first || word > rule->last)
			continue;
		if (real == U16_MAX)
			real = 0;
		if (!(spec->added & rule->owner))
			own &= real | ~rule->optional;
		return own | (real & rule->kept);
	}

	switch (word) {
	case ATA_ID_CONFIG:
		return real & ~W0_INCOMPLETE;
	case 2:
		return real ? NEEDS_NO_SPIN_UP : 0;
	case ATA_ID_CAPABILITY:
		return real | W49_LBA;
	case ATA_ID_MAJOR_VER:
		/* Programs look for some feature sets only from a certain version on. */
		return real | (spec->added & NEED_A_VERSION ? own & W80_FROM_ATA_7 : 0);
	default:
		return real;
	}
}

/* A name is the real drive's, with its own padding, unless the table gives another. */
static bool is_renamed(const struct hpa_spec *spec, unsigned int word, unsigned int first,
		       unsigned int bytes, const char *name)
{
	char real[ATA_ID_PROD_LEN + 1];

	if (word < first || word >= first + bytes / 2)
		return false;
	hpa_get_name(spec->like, first, bytes, real);
	return !*real || strcmp(real, name);
}

/* Rule 50. The hash is FNV-1a. */
u64 hpa_make_wwn(u32 maker, const char *serial)
{
	const u64 local = 3;
	u64 hash = 0xcbf29ce484222325;

	while (*serial)
		hash = (hash ^ (u8)*serial++) * 0x100000001b3;
	if (!maker)
		return local << 60 | (hash & (BIT_ULL(60) - 1));
	return (u64)maker << HPA_WWN_UNIT_BITS | (hash & (BIT_ULL(HPA_WWN_UNIT_BITS) - 1));
}

static void put_wwn(u64 wwn, u8 *id)
{
	unsigned int i;

	for (i = 0; i < 4; i++)
		hpa_put_word(id, ATA_ID_WWN + i, wwn >> (48 - 16 * i));
	hpa_add_bits(id, ATA_ID_CFSSE, W84_WWN);
	hpa_add_bits(id, ATA_ID_CSF_DEFAULT, W84_WWN);
}

/* Turn the drive's own @id into the real drive's, but for what would not be true. */
static void imitate(const struct hpa_drive *drive, u8 *id)
{
	const struct hpa_spec *spec = &drive->spec;
	unsigned int word;

	if (hpa_has(drive, HPA_HAS_LBA48))
		hpa_announce_fua(id);
	for (word = 0; word < ATA_ID_WORDS; word++)
		if (!is_renamed(spec, word, ATA_ID_SERNO, ATA_ID_SERNO_LEN, spec->serial) &&
		    !is_renamed(spec, word, ATA_ID_FW_REV, ATA_ID_FW_REV_LEN, spec->firmware) &&
		    !is_renamed(spec, word, ATA_ID_PROD, ATA_ID_PROD_LEN, spec->model))
			hpa_put_word(id, word, imitate_word(spec, word, word_of(id, word)));
}

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	if (drive->spec.like)
		imitate(drive, id);
	if (drive->spec.wwn)
		put_wwn(drive->spec.wwn, id);
}

static void encode_name(char *to, size_t bytes, const char *name)
{
	memcpy(to, name, strnlen(name, bytes));
}

void hpa_encode_identity(const struct hpa_spec *spec, unsigned int feature_sets,
			 struct hpa_identity *identity)
{
	identity->flags = HPA_IDENTITY_STORED | (spec->like ? HPA_IDENTITY_IS_LIKE : 0);
	identity->block_shift = spec->block_shift;
	identity->feature_sets = cpu_to_le32(feature_sets);
	identity->wwn = cpu_to_le64(spec->wwn);
	encode_name(identity->profile, sizeof(identity->profile), spec->profile->name);
	encode_name(identity->model, sizeof(identity->model), spec->model);
	encode_name(identity->serial, sizeof(identity->serial), spec->serial);
	encode_name(identity->firmware, sizeof(identity->firmware), spec->firmware);
	if (spec->like)
		memcpy(identity->like, spec->like, sizeof(identity->like));
}

/* libata sends this to a drive from before ATA-4. The geometry cannot change. */
static enum hpa_reason set_geometry(struct hpa_drive *drive, struct hpa_command *cmd)
{
	bool is_ours = (u8)cmd->tf.count == HPA_TRACK_BLOCKS &&
		       (cmd->tf.device & 0x0f) == HPA_HEADS - 1;

	return drive->spec.like && is_ours ? HPA_OK : HPA_UNSUPPORTED;
}

static const struct hpa_op ops[] = {
	{ ATA_CMD_INIT_DEV_PARAMS, set_geometry },
	{ }
};

const struct hpa_rules hpa_identity_rules = { 0, ops, announce };
