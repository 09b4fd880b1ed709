// SPDX-License-Identifier: GPL-2.0-only
/* Fuzz the parsers of dumps: whatever they take makes a drive whose IDENTIFY data is true. */

#include "tests/unit/dumps.h"
#include "tests/unit/drive.h"
#include "tests/unit/samples.h"

/* Chance would never write a whole dump, so most inputs are a change to one. */
struct change {
	u8 sample, fixes_checksum, dropped;
	u16 at;
} __attribute__((packed));

static void check_drive(const struct dump *dump)
{
	struct hpa_health health = {};
	struct hpa_drive drive = {
		{ hpa_profiles, hpa_blocks_in(dump->id), .like = dump->id }, .health = &health,
	};
	u8 id[ATA_SECT_SIZE];

	drive.spec.features = hpa_features_like(dump->id, hpa_profiles, 0);
	assert(!hpa_check_extras(drive.spec.features));
	hpa_power_on(&drive, (struct hpa_nv) { { drive.spec.medium_blocks } });
	hpa_fill_identify(&drive, id, HPA_BY_NODE);

	assert(!hpa_check_like(id) && hpa_blocks_in(id) == drive.spec.medium_blocks);
	assert(hpa_features_in(id) == (drive.spec.features & ~HPA_HAS_OFFSET_LOOKAHEAD));
	/* Without these, Linux would never flush. */
	assert(id_bit(id, 82, 5) && id_bit(id, 85, 5) && id_words(id, 87, 1) >> 14 == 1);
}

static size_t make_file(u8 *file, const struct change *change, const u8 *data, size_t size)
{
	static const char * const samples[] = { smartctl_text, hdparm_text, smartctl_json, "" };
	const char *sample = samples[change->sample % ARRAY_SIZE(samples)];
	size_t bytes = strlen(sample), at = change->at % (bytes + 1);
	size_t rest = MIN(at + change->dropped, bytes);
	static struct dump raw;

	if (bytes || !change->fixes_checksum)
		return (u8 *)mempcpy(mempcpy(mempcpy(file, sample, at), data, size), sample + rest,
				     bytes - rest) - file;

	if (!raw.path)
		assert(!try_dump(hdparm_text, strlen(hdparm_text), &raw));
	memcpy(file, raw.id, ATA_SECT_SIZE);
	for (size_t i = 0; i < size; i++)
		file[(change->at + i) % ATA_SECT_SIZE] ^= data[i];
	hpa_put_checksum(file);
	return ATA_SECT_SIZE;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static u8 file[8192];
	struct dump dump;
	size_t bytes;
	u8 *exact;

	if (size < sizeof(struct change) || size > sizeof(file) / 2)
		return 0;
	bytes = make_file(file, (const void *)data, data + sizeof(struct change),
			  size - sizeof(struct change));
	exact = memcpy(malloc(bytes), file, bytes);
	if (!try_dump(exact, bytes, &dump))
		check_drive(&dump);
	free(exact);
	return 0;
}
