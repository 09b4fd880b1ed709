// SPDX-License-Identifier: GPL-2.0-only
/*
 * Refusing a disk that has lost its state, or that its state no longer fits. Each refusal
 * prints the commands that cure it, on lines of their own. Like plan.c, this does no I/O.
 */

#include "base/text.h"
#include "cli/features.h"
#include "cli/options.h"
#include "commands/mismatch.h"

static const char *command_for(const struct request *request)
{
	return text("\n    hpactl create %s %s%s", shell_word(request->words[0]),
		    shell_word(request->words[1]), spell_options(request, "create"));
}

static const char *forced(struct request request)
{
	request.force = true;
	return command_for(&request);
}

static const char *in_sectors(uint64_t sectors)
{
	return text("%" PRIu64 "s", sectors);
}

/* The same request, with this cap in place of its own */
static struct request with_cap(struct request request, const char *visible)
{
	request.hide = NULL;
	request.append = NULL;
	request.visible = visible;
	return request;
}

/* The command that gives a new drive of @sectors the cap and the overlay of @stored */
static const char *keeping(struct request request, const struct stored *stored, uint64_t sectors)
{
	uint64_t overlay = stored->overlay_sectors;
	uint64_t native = overlay && overlay < sectors ? overlay : sectors;
	bool has_cap = stored->max_sectors < (overlay ?: stored->native_sectors) &&
		       stored->max_sectors < native;

	request = with_cap(request, has_cap ? in_sectors(stored->max_sectors) : NULL);
	request.dco = native < sectors ? in_sectors(sectors - native) : NULL;
	return command_for(&request);
}

static const char *moving_away(const char *path)
{
	if (starts_with(path, "/dev/"))
		return text("\n    dd if=/dev/zero of=%s bs=8K count=1 conv=fsync",
			    shell_word(path));
	return text("\n    mv --backup=numbered -- %s %s", shell_word(path),
		    shell_word(text("%s.old", path)));
}

_Noreturn void refuse_to_forget(const struct request *request, const struct findings *found)
{
	const struct state_file *file = &found->file;

	fail(EXIT_UNSAFE, "'%s' has a state file, which would be forgotten.\n"
	     "To move its cap and its overlay to the disk, run:%s%s", request->words[1],
	     moving_away(file->path), keeping(*request, &file->stored, found->contained.sector));
}

/* The drive would have @sectors, and @stored is for a disk of @old_sectors. */
static _Noreturn void refuse_resized(const struct stored *stored, const char *path,
				     uint64_t sectors, uint64_t old_sectors, const char *cure)
{
	const char *other_way = "If the disk is an incomplete copy, copy it again";

	if (sectors > stored->native_sectors)
		other_way = text("If the disk has grown, give it its %" PRIu64 " bytes again,\n"
				 "with 'truncate -s' or 'qemu-img resize'",
				 old_sectors * SECTOR_BYTES);
	fail(EXIT_UNSAFE, "cannot use '%s': metadata is for a drive of another native size, %"
	     PRIu64 " sectors and not %" PRIu64 ".\n%s.\n"
	     "To use the disk as it is, with the same cap and overlay, run:%s", path,
	     stored->native_sectors, sectors, other_way, cure);
}

static void check_size(const struct plan *plan, struct request request,
		       const struct findings *found)
{
	const struct stored *stored = &plan->stored, *behind = &found->left_behind;
	uint64_t sectors = plan->medium_sectors;

	if (stored->native_sectors && stored->native_sectors != sectors && !plan->grown_bytes)
		refuse_resized(stored, plan->state_path, sectors, stored->native_sectors,
			       text("%s%s", moving_away(plan->state_path),
				    keeping(request, stored, sectors)));

	if (!behind->native_sectors || request.metadata || request.visible || request.force)
		return;
	request.self_contained = true;
	sectors = found->contained.sector;
	/* With nothing hidden there is no --visible to tell this command from the last. */
	request.force = behind->max_sectors >= (behind->overlay_sectors ?: behind->native_sectors);
	refuse_resized(behind, request.words[1], sectors,
		       MIN(behind->native_sectors + CONTAINED_SECTORS, found->sectors),
		       keeping(request, behind, sectors));
}

/* Another image may have been copied over the disk since. */
static void check_sanitize(const struct plan *plan, struct request request)
{
	/* Require both flags: a user's usual command line may already have one of them. */
	bool is_asked = (asked_features(&request) & HPA_HAS_SANITIZE) && request.force;

	if (!plan->stored.sanitizing || request.read_only || is_asked)
		return;
	if (!(asked_features(&request) & HPA_HAS_SANITIZE))
		request.features.items = text("%s%ssanitize", request.features.items ?: "",
					      request.features.items ? "," : "");
	fail(EXIT_UNSAFE, "'%s' holds an unfinished sanitize. --read-only erases nothing.\n"
	     "To have the whole disk erased, run:%s", plan->state_path, forced(request));
}

static void check_stored_cap(struct plan *plan, const struct request *request,
			     const struct findings *found)
{
	uint64_t cap = plan->stored.max_sectors, end = found->layout_end;

	if (!cap || cap >= found->sectors || user_end(plan) != cap)
		return;
	if (end > cap && end != plan->note.accepted_end && !request->force)
		fail(EXIT_UNSAFE, "the cap in '%s', at sector %" PRIu64 ", cuts a partition or a\n"
		     "file system that ends at sector %" PRIu64 ". If another image has been\n"
		     "copied over the disk, show all of it:%s\nTo keep the cap:%s",
		     plan->state_path, cap, end, forced(with_cap(*request, "100%")),
		     forced(*request));

	if (end > cap)
		plan->note.accepted_end = end;
	else if (found->gpt_end > cap && !request->was_cut_short)
		warnx("the backup GPT of '%s' is beyond the cap, so no partition is found.\n"
		      "To move it back, run 'hpactl hide %s --visible %" PRIu64 "s'",
		      request->words[1], shell_word(request->words[0]), cap);
}

/* A sign that the disk used to be capped at @sector */
struct sign {
	uint64_t sector;
	const char *words;
};

static struct sign sign_in_contents(const struct plan *plan, const struct findings *found)
{
	uint64_t gpt = found->gpt_end, end = gpt ?: found->layout_end, data = found->later_data;
	uint64_t user = user_end(plan);

	/* Under a state file that was made without a cap, such data is only left over. */
	if (!gpt && found->file.exists && !plan->stored.damaged)
		return (struct sign) {};
	if (!data || end >= user || data >= (gpt ? plan->medium_sectors : user))
		return (struct sign) {};

	/* A GPT shows where the cap was. Otherwise, one is usually on a whole MiB. */
	return (struct sign) {
		gpt ?: MAX(end, data - data % MIB_SECTORS),
		text("its %s at sector %" PRIu64 ", and there is data after that",
		     gpt ? "GPT ends" : "contents end", end),
	};
}

static struct sign find_sign(const struct plan *plan, const struct findings *found)
{
	const struct stored *inner = &found->contained.stored;

	if (!plan->self_contained && inner->max_sectors < inner->native_sectors &&
	    inner->max_sectors < user_end(plan))
		return (struct sign) {
			inner->max_sectors,
			text("it looks self-contained, with a cap at sector %" PRIu64,
			     inner->max_sectors),
		};

	/* The record that is left may be older than the cap. */
	if (plan->stored.present && !plan->stored.damaged)
		return (struct sign) {};
	if (found->copy_cap && found->copy_cap != user_end(plan))
		return (struct sign) { found->copy_cap, "it ends with a saved copy" };
	return sign_in_contents(plan, found);
}

static void check_for_lost_cap(struct plan *plan, const struct request *request,
			       const struct findings *found)
{
	struct sign sign = find_sign(plan, found);
	bool shows_all = request->visible && plan->boundary == planned_native(plan);
	struct request cure;

	if (!sign.sector || sign.sector == plan->note.accepted_cap)
		return;
	if (request->force || shows_all) {
		plan->note.accepted_cap = sign.sector;
		return;
	}
	cure = with_cap(*request, in_sectors(sign.sector));
	cure.force = plan->stored.max_sectors < plan->stored.native_sectors;
	fail(EXIT_UNSAFE, "'%s' looks as if it had a hidden area, but it has no state for that:\n"
	     "%s. Bring its .hpa file, or hide the area again:%s\nTo go on as you asked:%s",
	     request->words[1], sign.words, command_for(&cure), forced(*request));
}

/* What the user has insisted on goes in the plan's note, so that it is asked only once. */
void check_state(struct plan *plan, const struct request *request, const struct findings *found)
{
	check_size(plan, *request, found);
	check_sanitize(plan, *request);
	check_for_lost_cap(plan, request, found);
	check_stored_cap(plan, request, found);
	if (plan->stored.damaged)
		warnx("one of the two records in '%s' is damaged. The next permanent change\n"
		      "rewrites it. If version 1 stored the cap, check that it is the latest",
		      plan->state_path);
}
