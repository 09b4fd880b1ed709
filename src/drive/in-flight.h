/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The published map, and the count of I/O in flight under it (rule 20).
 *
 * The counting is that of SRCU, which cannot be used itself: I/O ends in
 * interrupts, where Tiny SRCU wakes nobody. A percpu_ref needs an RCU grace
 * period for each change of map, and either costs twice the instructions.
 */
#ifndef HPA_DRIVE_IN_FLIGHT_H
#define HPA_DRIVE_IN_FLIGHT_H

#include <linux/percpu.h>

#include "dm-hpa-offset.h"

/* Two counts that only grow, since an I/O may end on another CPU than it began on */
struct hpa_map_uses {
	unsigned long began, ended;
};

struct hpa_published_map {
	struct hpa_map map;
	struct hpa_map usual;	/* the same, but closed while bios need more than the map */
	struct hpa_map_uses __percpu *uses;
};

/**
 * struct hpa_maps - a device's map, and room for the next
 * @in_force: one of @slots
 * @slots: the other is unused, except between a publish and the end of its drain
 */
struct hpa_maps {
	struct hpa_published_map *in_force;
	struct hpa_published_map slots[2];
};

/**
 * hpa_put_map() - the I/O has ended; from any context
 * @held: from hpa_get_map()
 */
static inline void hpa_put_map(struct hpa_published_map *held)
{
	/* The use of the map comes first. Pairs with the barriers of is_unused(). */
	smp_mb();
	this_cpu_inc(held->uses->ended);
}

/**
 * hpa_get_map() - count an I/O under the map in force; never waits
 * @maps: the device's
 */
static inline struct hpa_published_map *hpa_get_map(struct hpa_maps *maps)
{
	for (;;) {
		struct hpa_published_map *held = READ_ONCE(maps->in_force);

		this_cpu_inc(held->uses->began);
		/* Either hpa_drain_old_map() sees that count, or this sees the new map. */
		smp_mb();
		/* Pairs with hpa_publish_map(). */
		if (likely(smp_load_acquire(&maps->in_force) == held))
			return held;
		hpa_put_map(held);
	}
}

/* For zeroed @maps, whose map then has no sectors. Returns 0 or -ENOMEM. */
int hpa_init_maps(struct hpa_maps *maps);

/* Needed even if that has failed */
void hpa_free_maps(struct hpa_maps *maps);

/**
 * hpa_publish_map() - send new I/O by another map
 * @maps: the device's, drained since the last publish
 * @map: the new map
 */
void hpa_publish_map(struct hpa_maps *maps, struct hpa_map map);

/**
 * hpa_drain_old_map() - wait for the I/O that began before the last publish
 * @maps: the device's
 */
void hpa_drain_old_map(struct hpa_maps *maps);

#endif
