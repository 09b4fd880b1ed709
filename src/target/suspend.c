// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands and device-mapper's suspends.
 *
 * A probe is an empty read, sent to the mapped device. dm has no call that tells
 * whether it is holding bios back, nor one by which a target fails a suspend,
 * but what it does with a probe serves for both.
 */

#include <linux/wait_bit.h>

#include "target/methods.h"

void hpa_answer_probe(struct hpa_device *device, struct bio *bio)
{
	bool kept;

	spin_lock(&device->lock);
	kept = device->failing_suspend && !device->probe && !(bio->bi_opf & REQ_RAHEAD);
	if (kept)
		device->probe = bio;
	spin_unlock(&device->lock);

	if (!kept)
		bio_endio(bio);
}

/* With a bio in flight and a signal pending, dm undoes the suspend and fails it. */
static void fail_suspend(struct hpa_device *device)
{
	struct bio *bio = bio_alloc(hpa_disk(device)->part0, 0, REQ_OP_READ, GFP_NOIO);

	spin_lock(&device->lock);
	device->failing_suspend = true;
	spin_unlock(&device->lock);

	bio->bi_end_io = bio_put;
	submit_bio(bio);
}

/* The job writes the page cache out through dm, so it has to end before dm holds bios back. */
void hpa_begin_suspend(struct hpa_device *device)
{
	spin_lock(&device->lock);
	hpa_set_now(device, HPA_NOW_SUSPENDED, true);
	spin_unlock(&device->lock);

	if (wait_var_event_killable(&device->busy, !atomic_read(&device->busy)))
		fail_suspend(device);
}

void hpa_end_suspend(struct hpa_device *device, bool resumed)
{
	struct bio *probe;

	spin_lock(&device->lock);
	hpa_set_now(device, HPA_NOW_SUSPENDED, !resumed);
	device->failing_suspend = false;
	probe = device->probe;
	device->probe = NULL;
	spin_unlock(&device->lock);

	if (probe)
		bio_endio(probe);
}
