// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for another part of the drive. */

#include "drive/wait.h"

#define PROBE_INTERVAL	(HZ / 10)

long hpa_nap(struct hpa_device *device, unsigned int task_state, long timeout)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(&device->wait, &wait, task_state);
	spin_unlock(&device->lock);
	timeout = schedule_timeout(timeout);
	finish_wait(&device->wait, &wait);
	spin_lock(&device->lock);
	return timeout;
}

/* Whether dm is suspending, even without having told us. target/suspend.c explains a probe. */
static bool bios_are_held(struct hpa_device *device)
{
	struct bio probe;
	int r;

	/* dm fails a read-ahead where it would hold any other bio. */
	spin_unlock(&device->lock);
	bio_init(&probe, hpa_disk(device)->part0, NULL, 0, REQ_OP_READ | REQ_RAHEAD);
	r = submit_bio_wait(&probe);
	bio_uninit(&probe);
	spin_lock(&device->lock);
	return r;
}

enum hpa_reason hpa_wait(struct hpa_device *device, struct hpa_sender *sender,
			 bool (*must_wait)(const struct hpa_device *device))
{
	bool held = false;

	while (must_wait(device)) {
		long slice = min_t(long, sender->timeout, PROBE_INTERVAL), left;
		/* Not for a cgroup's freezer: a frozen sender stays in the SRCU section. */
		unsigned int freezes = sender->may_freeze && hpa_is_now(device, HPA_NOW_SLEEPING) ?
					 TASK_FREEZABLE_UNSAFE : 0;

		if (fatal_signal_pending(current) || sender->recalled)
			return HPA_KILLED;
		if (!slice)
			return HPA_TIMED_OUT;
		if (held)
			return HPA_SUSPENDED;

		left = hpa_nap(device, TASK_KILLABLE | freezes, slice);
		if (sender->timeout != MAX_SCHEDULE_TIMEOUT)
			sender->timeout -= slice - left;
		held = !left && !sender->by_port && !sender->is_kernel && bios_are_held(device);
	}
	return HPA_OK;
}
