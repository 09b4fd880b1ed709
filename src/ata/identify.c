// SPDX-License-Identifier: GPL-2.0-only
/* What the drive says about itself: IDENTIFY DEVICE (rules 9 and 17). */

#include "ata/commands.h"
#include "ata/execute.h"
#include "ata/words.h"

/* Words that <linux/ata.h> does not name */
#define ID_CAPABILITY_2	50
#define ID_CUR_CAPACITY	57

enum {
	VALID		= HPA_WORD_VALID,	/* in words 50, 83, 84, 87, 106 and 209 */

	W0_FIXED	= BIT(6),
	W49_DMA		= BIT(8),
	W49_LBA		= BIT(9),
	W49_USUAL_TIMER	= BIT(13),	/* for standby */
	W53_ALL_VALID	= 0x0007,	/* words 54 to 58, 64 to 70, and 88 */
	W63_MWDMA_0_2	= 0x0007,
	W64_PIO_3_4	= 0x0003,
	W80_ATA_1_5	= 0x003e,
	W80_ATA_6	= BIT(6),
	W88_UDMA_5	= 0x203f,	/* modes 0 to 5, and 5 is selected */
	W106_LONG_BLOCK	= BIT(12),
	W106_LARGE_PHYSICAL = BIT(13),	/* and its exponent is in bits 3:0 */

	/* Supported in word 82, enabled in 85 */
	W82_POWER	= BIT(3),
	W82_WRITE_CACHE	= BIT(5),
	W82_LOOKAHEAD	= BIT(6),
	W82_HPA		= BIT(10),

	/* Supported in word 83, enabled in 86 */
	W83_OFFSET	= BIT(7),
	W83_SECURITY	= BIT(8),
	W83_LBA48	= BIT(10),
	W83_FLUSH	= BIT(12),
	W83_FLUSH_EXT	= BIT(13),
};

/* Padded with spaces; the first of each two characters is a word's high byte. */
static void put_string(u8 *id, unsigned int word, unsigned int bytes, const char *string)
{
	unsigned int i;

	for (i = 0; i < bytes; i++)
		id[2 * word + (i ^ 1)] = *string ? *string++ : ' ';
}

static void put_size(const struct hpa_drive *drive, u8 *id)
{
	u64 blocks = hpa_claimed_blocks(drive);
	u32 cylinders = hpa_cylinders(blocks);

	hpa_put_word(id, ATA_ID_CYLS, cylinders);
	hpa_put_word(id, ATA_ID_HEADS, HPA_HEADS);
	hpa_put_word(id, ATA_ID_SECTORS, HPA_TRACK_BLOCKS);
	hpa_put_word(id, ATA_ID_CUR_CYLS, cylinders);
	hpa_put_word(id, ATA_ID_CUR_HEADS, HPA_HEADS);
	hpa_put_word(id, ATA_ID_CUR_SECTORS, HPA_TRACK_BLOCKS);
	hpa_put_words(id, ID_CUR_CAPACITY, 2, cylinders * HPA_CYLINDER_BLOCKS);
	hpa_put_words(id, ATA_ID_LBA_CAPACITY, 2, min_t(u64, blocks, HPA_LBA28_MAX));
	if (hpa_has(drive, HPA_HAS_LBA48))
		hpa_put_words(id, ATA_ID_LBA_CAPACITY_2, 4, blocks);
}

static void put_sector_sizes(const struct hpa_drive *drive, u8 *id)
{
	const struct hpa_spec *spec = &drive->spec;
	u16 sizes = 0;

	if (spec->block_shift) {
		sizes |= VALID | W106_LONG_BLOCK;
		hpa_put_words(id, ATA_ID_LOGICAL_SECTOR_SIZE, 2, ATA_ID_WORDS << spec->block_shift);
	}
	if (spec->physical_shift) {
		sizes |= VALID | W106_LARGE_PHYSICAL | spec->physical_shift;
		hpa_put_word(id, HPA_ID_ALIGNMENT, VALID | hpa_physical_offset(drive));
	}
	hpa_put_word(id, ATA_ID_SECTOR_SIZE, sizes);
}

static void put_features(const struct hpa_drive *drive, u8 *id)
{
	const struct hpa_state *state = &drive->state;
	bool lba48 = hpa_has(drive, HPA_HAS_LBA48);
	u16 always_82 = W82_POWER | (hpa_has(drive, HPA_HAS_SET_MAX) ? W82_HPA : 0);
	u16 always_83 = W83_FLUSH | (lba48 ? W83_LBA48 | W83_FLUSH_EXT : 0);

	hpa_put_word(id, ATA_ID_MAJOR_VER, W80_ATA_1_5 | (lba48 ? W80_ATA_6 : 0));
	hpa_put_word(id, ATA_ID_COMMAND_SET_1, always_82 | W82_WRITE_CACHE | W82_LOOKAHEAD);
	hpa_put_word(id, ATA_ID_CFS_ENABLE_1, always_82 |
		     (state->write_through ? 0 : W82_WRITE_CACHE) |
		     (state->lookahead ? W82_LOOKAHEAD : 0));
	hpa_put_word(id, ATA_ID_COMMAND_SET_2, VALID | always_83 |
		     (hpa_has(drive, HPA_HAS_OFFSET) ? W83_OFFSET : 0) |
		     (hpa_has(drive, HPA_HAS_SET_MAX_SECURITY) ? W83_SECURITY : 0));
	hpa_put_word(id, ATA_ID_CFS_ENABLE_2, always_83 |
		     (state->offset ? W83_OFFSET : 0) |
		     (state->has_password ? W83_SECURITY : 0));
	hpa_put_word(id, ATA_ID_CFSSE, VALID);
	hpa_put_word(id, ATA_ID_CSF_DEFAULT, VALID);
}

void hpa_fill_identify(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	const struct hpa_spec *spec = &drive->spec;
	const struct hpa_rules *rules;
	unsigned int i;

	memset(id, 0, ATA_SECT_SIZE);
	hpa_put_word(id, ATA_ID_CONFIG, W0_FIXED);
	hpa_put_word(id, ATA_ID_CAPABILITY, W49_LBA | W49_DMA | W49_USUAL_TIMER);
	hpa_put_word(id, ID_CAPABILITY_2, VALID);
	hpa_put_word(id, ATA_ID_FIELD_VALID, W53_ALL_VALID);
	hpa_put_word(id, ATA_ID_MWDMA_MODES, W63_MWDMA_0_2);
	hpa_put_word(id, ATA_ID_PIO_MODES, W64_PIO_3_4);
	hpa_put_word(id, ATA_ID_UDMA_MODES, W88_UDMA_5);
	put_size(drive, id);
	put_sector_sizes(drive, id);
	put_features(drive, id);
	put_string(id, ATA_ID_SERNO, ATA_ID_SERNO_LEN, spec->serial);
	put_string(id, ATA_ID_FW_REV, ATA_ID_FW_REV_LEN, spec->firmware);
	put_string(id, ATA_ID_PROD, ATA_ID_PROD_LEN, spec->model);

	for (i = 0; (rules = hpa_rules_of_part(i)); i++)
		if (rules->announce)
			rules->announce(drive, id, route);
	hpa_put_checksum(id);
}

enum hpa_reason hpa_identify(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (!hpa_transfers(cmd, HPA_TO_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;
	hpa_fill_identify(drive, cmd->data, cmd->route);
	return HPA_OK;
}
