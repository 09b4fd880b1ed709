/* SPDX-License-Identifier: GPL-2.0-only */
/* A block of 256 little-endian words, as IDENTIFY and other commands pass it. */
#ifndef HPA_ATA_WORDS_H
#define HPA_ATA_WORDS_H

#include "ata/environment.h"

#define HPA_WORD_VALID	BIT(14)		/* in the words that have such a bit */
#define HPA_SIGNATURE	0xa5		/* before the checksum */

static inline u64 hpa_get_words(const u8 *block, unsigned int word, unsigned int words)
{
	unsigned int i = 2 * words;
	u64 value = 0;

	while (i--)
		value = value << 8 | block[2 * word + i];
	return value;
}

static inline void hpa_put_words(u8 *block, unsigned int word, unsigned int words, u64 value)
{
	unsigned int i;

	for (i = 0; i < 2 * words; i++)
		block[2 * word + i] = value >> (8 * i);
}

static inline void hpa_put_word(u8 *block, unsigned int word, u16 value)
{
	hpa_put_words(block, word, 1, value);
}

static inline void hpa_add_bits(u8 *block, unsigned int word, u16 bits)
{
	hpa_put_word(block, word, hpa_get_words(block, word, 1) | bits);
}

/* What the last byte has to be */
static inline u8 hpa_checksum(const u8 *block)
{
	unsigned int i;
	u8 sum = 0;

	for (i = 0; i < ATA_SECT_SIZE - 1; i++)
		sum += block[i];
	return -sum;
}

static inline void hpa_put_checksum(u8 *block)
{
	block[ATA_SECT_SIZE - 2] = HPA_SIGNATURE;
	block[ATA_SECT_SIZE - 1] = hpa_checksum(block);
}

#endif
