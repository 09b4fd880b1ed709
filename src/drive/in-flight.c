// SPDX-License-Identifier: GPL-2.0-only
/* Replacing the published map. */

#include <linux/delay.h>

#include "drive/in-flight.h"

#define FIRST_NAP_US	20
#define LONGEST_NAP_US	5000

int hpa_init_maps(struct hpa_maps *maps)
{
	maps->in_force = &maps->slots[0];
	maps->slots[0].uses = alloc_percpu(struct hpa_map_uses);
	maps->slots[1].uses = alloc_percpu(struct hpa_map_uses);
	return maps->slots[0].uses && maps->slots[1].uses ? 0 : -ENOMEM;
}

void hpa_free_maps(struct hpa_maps *maps)
{
	free_percpu(maps->slots[0].uses);
	free_percpu(maps->slots[1].uses);
}

static struct hpa_published_map *other_slot(struct hpa_maps *maps)
{
	return &maps->slots[maps->in_force == &maps->slots[0]];
}

void hpa_publish_map(struct hpa_maps *maps, struct hpa_map map)
{
	struct hpa_published_map *next = other_slot(maps);

	next->map = map;
	next->usual = map;
	next->usual.open_sectors = 0;
	/* Pairs with hpa_get_map(). */
	smp_store_release(&maps->in_force, next);
}

static bool is_unused(const struct hpa_published_map *slot)
{
	unsigned long began = 0, ended = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		ended += READ_ONCE(per_cpu_ptr(slot->uses, cpu)->ended);
	/* No end is counted without its beginning, nor a beginning before the publish missed. */
	smp_mb();
	for_each_possible_cpu(cpu)
		began += READ_ONCE(per_cpu_ptr(slot->uses, cpu)->began);
	return began == ended;
}

/* It polls, so that the end of an I/O need not look for anybody to wake. */
void hpa_drain_old_map(struct hpa_maps *maps)
{
	unsigned long nap_us = FIRST_NAP_US;

	while (!is_unused(other_slot(maps))) {
		usleep_range(nap_us, 2 * nap_us);
		nap_us = min_t(unsigned long, nap_us + nap_us / 2, LONGEST_NAP_US);
	}
}
