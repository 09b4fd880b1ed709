/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a request lands: the one check that all reads and writes go through. */
#ifndef DM_HPA_OFFSET_H
#define DM_HPA_OFFSET_H

#include "ata/reason.h"

/**
 * struct hpa_map - the address map of one state of the drive
 * @size_sectors: the size that the host sees
 * @open_sectors: how many of those it can reach: all, or none if @closed
 * @shift_sectors: where the host's sector 0 is on the medium
 * @wrap_sector: the host's sector that lands on the medium's sector 0;
 *	outside offset mode, the native size, which no request can cross
 * @split_at_wrap: shorten a request at the wrap point, do not refuse it
 * @closed: HPA_OK, or why every request is refused
 */
struct hpa_map {
	u64 size_sectors;
	u64 open_sectors;
	u64 shift_sectors;
	u64 wrap_sector;
	bool split_at_wrap;
	enum hpa_reason closed;
};

/**
 * struct hpa_extent - a run of 512-byte sectors
 * @sector: the first
 * @sectors: how many
 */
struct hpa_extent {
	u64 sector;
	u32 sectors;
};

/**
 * hpa_map_extent() - turn the host's address into the medium's
 * @map: the map in force
 * @extent: a request of at least one sector; on success, where its start lands.
 *	It comes back shorter only if it was split at the wrap point.
 *
 * Return: HPA_OK, or why the whole request is refused.
 */
static inline enum hpa_reason hpa_map_extent(const struct hpa_map *map,
					     struct hpa_extent *extent)
{
	u64 end;

	if (unlikely(__builtin_add_overflow(extent->sector, extent->sectors, &end)))
		return HPA_PAST_MAX;
	if (unlikely(end > map->open_sectors))
		return map->closed ?: HPA_PAST_MAX;

	if (extent->sector >= map->wrap_sector) {
		extent->sector -= map->wrap_sector;
		return HPA_OK;
	}

	if (unlikely(end > map->wrap_sector)) {
		if (!map->split_at_wrap)
			return HPA_ACROSS_WRAP;
		extent->sectors = map->wrap_sector - extent->sector;
	}
	extent->sector += map->shift_sectors;
	return HPA_OK;
}

#endif
