// SPDX-License-Identifier: GPL-2.0-only
/* How the sender of a command waits. */

#include "drive/wait.h"

#define KNOCK_INTERVAL	(HZ / 10)

/* Returns the jiffies that are left. */
static long nap(struct hpa_device *device, long timeout)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(&device->wait, &wait, TASK_KILLABLE);
	spin_unlock(&device->lock);
	timeout = schedule_timeout(timeout);
	finish_wait(&device->wait, &wait);
	spin_lock(&device->lock);
	return timeout;
}

/* Whether dm is suspending, even without having told us. target/suspend.h explains a knock. */
static bool bios_are_held(struct hpa_device *device)
{
	struct bio bio;
	int r;

	/* dm fails a read-ahead where it would hold any other bio. */
	bio_init(&bio, hpa_disk(device)->part0, NULL, 0, REQ_OP_READ | REQ_RAHEAD);
	r = submit_bio_wait(&bio);
	bio_uninit(&bio);
	return r;
}

static bool knock(struct hpa_device *device)
{
	bool held;

	spin_unlock(&device->lock);
	held = bios_are_held(device);
	spin_lock(&device->lock);
	return held;
}

enum hpa_reason hpa_wait_locked(struct hpa_device *device, struct hpa_sender *sender,
				bool (*is_ready)(const struct hpa_device *device))
{
	bool held = false;

	while (!is_ready(device)) {
		long slice = min_t(long, sender->timeout, KNOCK_INTERVAL), left;

		if (fatal_signal_pending(current) || sender->recalled)
			return HPA_KILLED;
		if (!slice)
			return HPA_TIMED_OUT;
		if (held)
			return HPA_SUSPENDED;

		left = nap(device, slice);
		if (sender->timeout != MAX_SCHEDULE_TIMEOUT)
			sender->timeout -= slice - left;
		held = !left && !sender->by_port && !sender->is_eraser && knock(device);
	}
	return HPA_OK;
}
