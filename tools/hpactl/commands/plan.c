// SPDX-License-Identifier: GPL-2.0-only
/*
 * The second step of create: choosing the state, the cap and the image's size, or refusing.
 * This does no I/O, so a refusal has changed nothing.
 */

#include "base/text.h"
#include "cli/size.h"
#include "commands/mismatch.h"
#include "commands/plan.h"

/* A guest cannot write a state file, so one that exists comes before the disk's own end. */
static struct plan choose_state(const struct request *request, const struct findings *found)
{
	const struct contained *contained = &found->contained;
	const struct state_file *file = &found->file;
	const char *path = request->words[1];

	if (!request->self_contained &&
	    (!contained->stored.present || file->exists || request->metadata)) {
		if (!file->path)
			fail(EXIT_USAGE,
			     "'%s' has no serial number or UUID to know it by next time;\n"
			     "say where to keep its state, with --metadata FILE or --self-contained",
			     path);
		return (struct plan) { false, file->stored, file->path, 0, found->sectors };
	}

	if (!contained->sector && !request->append)
		fail(EXIT_USAGE, "'%s' is too small to be self-contained", path);
	if (request->read_only && !contained->stored.present)
		fail(EXIT_REFUSED, "'%s' is not self-contained, and read-only it cannot become so",
		     path);
	if (file->stored.present && (!file->stored.native_sectors || file->stored.needed_features ||
				     file->stored.max_sectors < file->stored.native_sectors))
		refuse_to_forget(request, found);
	return (struct plan) { true, contained->stored, path, 0, contained->sector };
}

static void choose_boundary(struct plan *plan, const struct request *request,
			    unsigned int block_sectors)
{
	/* As in a table, a line of hpatab only says what the drive starts its life with. */
	if (request->from_hpatab && plan->stored.present)
		return;
	if (request->dco)
		plan->overlay = boundary_for(request->dco, plan->medium_sectors, block_sectors);
	if (request->hide)
		plan->boundary = boundary_for(request->hide, planned_native(plan), block_sectors);
	if (request->visible)
		plan->boundary = visible_for(request->visible, planned_native(plan), block_sectors);
}

static void check_moves(const struct plan *plan, const struct request *request)
{
	const struct stored *stored = &plan->stored;
	uint64_t native = stored->overlay_sectors ?: stored->native_sectors;
	uint64_t hidden = native - stored->max_sectors;
	bool moves_overlay = plan->overlay && plan->overlay != native;
	const char *path = request->words[1];

	if (moves_overlay && hidden)
		fail(EXIT_REFUSED, "'%s' has a hidden area, and under that no overlay can change.\n"
		     "Leave out --dco, and run 'hpactl unhide' first", path);
	if (request->force)
		return;
	if (moves_overlay && stored->overlay_sectors)
		fail(EXIT_UNSAFE, "'%s' already has an overlay of %s.\n"
		     "Leave out --dco to keep it, or add --force to move the boundary",
		     path, human(stored->native_sectors - native));
	if (hidden && plan->boundary && plan->boundary != stored->max_sectors)
		fail(EXIT_UNSAFE, "'%s' already has a hidden area of %s.\n"
		     "Leave out --%s to keep it, or add --force to move the boundary",
		     path, human(hidden), request->hide ? "hide" : "visible");
}

/* The drive's size, once --append has added to @user_sectors */
static uint64_t appended_sectors(const struct plan *plan, const struct request *request,
				 uint64_t user_sectors, unsigned int block_sectors)
{
	uint64_t sectors = user_sectors;

	sectors += appended_for(request->append, user_sectors, block_sectors);
	return plan->self_contained ? roundup(sectors, SLOT_SECTORS) : sectors;
}

static void choose_growth(struct plan *plan, const struct request *request,
			  const struct findings *found)
{
	uint64_t old_sectors = howmany(found->bytes_before_growth, SECTOR_BYTES);
	const struct stored *stored = &plan->stored;
	unsigned int block = found->block_sectors;
	uint64_t old_blocks = found->bytes_before_growth / SECTOR_BYTES / block;
	uint64_t native = stored->native_sectors;
	bool has_cap = stored->max_sectors < native;
	/* A killed create may have grown the image, and not yet its state. */
	bool fits = native == plan->medium_sectors || (!has_cap && native == old_blocks * block);

	if (stored->present && (!fits || stored->overlay_sectors))
		fail(EXIT_UNSAFE, "the state of '%s' %s.\nLeave out --append", request->words[1],
		     stored->overlay_sectors ? "has an overlay, which would have to move" :
					       "is damaged, or is for a disk of another size");

	/* The same command line makes the same drive again, as it does with --hide. */
	if (has_cap) {
		plan->boundary = stored->max_sectors;
		if (appended_sectors(plan, request, plan->boundary, block) != native)
			fail(EXIT_UNSAFE, "'%s' already has a hidden area of %s.\n"
			     "Leave out --append to keep it, or run 'hpactl unhide' first",
			     request->words[1], human(native - stored->max_sectors));
		return;
	}
	if (stored->present && (plan->self_contained || stored->needed_features || stored->damaged))
		fail(EXIT_UNSAFE, "the state of '%s' would be lost if the image grew.\n"
		     "Use --hide in place of --append", request->words[1]);

	/* An image may end inside a block, and those bytes are the system's too. */
	plan->boundary = roundup(old_sectors, block);
	plan->medium_sectors = appended_sectors(plan, request, plan->boundary, block);
	plan->grown_bytes = plan->medium_sectors * SECTOR_BYTES;
	if (plan->self_contained)
		plan->grown_bytes += CONTAINED_SECTORS * SECTOR_BYTES;
}

struct plan make_plan(const struct request *request, const struct findings *found)
{
	struct plan plan = choose_state(request, found);

	plan.note = plan.stored.note;
	if (request->append)
		choose_growth(&plan, request, found);
	else
		choose_boundary(&plan, request, found->block_sectors);
	check_state(&plan, request, found);
	check_moves(&plan, request);
	return plan;
}
