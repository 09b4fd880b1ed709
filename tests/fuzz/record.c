// SPDX-License-Identifier: GPL-2.0-only
/* Fuzz the metadata: whatever opens is in range, and takes the next record. */

#include "device/record.h"
#include "tests/unit/invariants.h"

struct input {
	u8 block_shift, profile;
	struct {
		u8 base;		/* blank, or a record with this sequence number */
		u8 fix_checksum;
		u8 flips[48];
	} slots[2];
};

static void make_slot(const struct hpa_spec *spec, const struct input *input, int i, u8 *slot)
{
	u32 crc;

	memset(slot, 0, HPA_SLOT_BYTES);
	if (input->slots[i].base)
		hpa_encode_record(spec, (struct hpa_cap) { 768 }, input->slots[i].base, slot);
	for (size_t at = 0; at < sizeof(input->slots[i].flips); at++)
		slot[at] ^= input->slots[i].flips[at];
	if (input->slots[i].fix_checksum) {
		crc = htole32(crc32(0, slot + 12, HPA_SLOT_BYTES - 12));
		memcpy(slot + 8, &crc, sizeof(crc));
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static u8 slots[2][HPA_SLOT_BYTES] __attribute__((aligned(8)));
	struct hpa_stored stored = { { 1 } }, again = {};
	struct hpa_drive drive = {};
	struct input input = {};

	memcpy(&input, data, MIN(size, sizeof(input)));
	drive.spec = (struct hpa_spec) { &hpa_profiles[input.profile % 6], 1024,
					 input.block_shift % 4 };
	make_slot(&drive.spec, &input, 0, slots[0]);
	make_slot(&drive.spec, &input, 1, slots[1]);
	if (hpa_decode_metadata(&drive.spec, slots, &stored))
		return 0;

	hpa_power_on(&drive, stored.nv);
	check_state(&drive);

	hpa_encode_record(&drive.spec, (struct hpa_cap) { 5 }, stored.sequence + 1,
			  slots[stored.next_slot]);
	if (stored.sequence < S64_MAX)
		assert(!hpa_decode_metadata(&drive.spec, slots, &again) && again.nv.blocks == 5);
	return 0;
}
