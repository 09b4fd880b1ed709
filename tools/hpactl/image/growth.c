// SPDX-License-Identifier: GPL-2.0-only
/*
 * Growing an image for --append. Until the cap is stored, only a note beside the image says
 * where the system on it ends. So a create that is killed can be run again, and does not
 * grow the image twice.
 */

#include "base/file.h"
#include "base/program.h"
#include "base/text.h"
#include "base/undo.h"
#include "image/format.h"
#include "image/gpt.h"
#include "image/growth.h"
#include "image/layout.h"
#include "image/search.h"

#define NOTE_FORMAT	"%jd %jd\n"	/* the old size and the new */

static struct {
	struct disk image;
	const char *format;
	off_t old_bytes;
} grown;

static char *note_of(const struct disk *image)
{
	return text("%s.hpa-append", realpath(image->path, NULL) ?: image->path);
}

void check_growable(const struct disk *image, const char *format)
{
	if (image->number)
		fail(EXIT_USAGE, "'%s' is a block device, and --append grows only an image.\n"
		     "Use --hide, once the end of the device is free", image->path);
	if (needs_server(format) && strcmp(format, "qcow2"))
		fail(EXIT_USAGE, "QEMU cannot grow an image of the format %s.\n"
		     "Convert '%s' first, with 'qemu-img convert -O qcow2'", format, image->path);
}

static bool is_unused_from(const struct disk *disk, uint64_t sector)
{
	return gpt_end(disk) <= sector && layout_end(disk) <= sector &&
	       first_data(disk, sector, disk->sectors, true) == disk->sectors;
}

/* @disk is the disk in @image. The note counts only while nothing has used the new space. */
off_t size_before_growth(const struct disk *image, const struct disk *disk)
{
	FILE *note = fopen(note_of(image), "re");
	intmax_t old_bytes, new_bytes;
	bool counts;

	if (!note)
		return disk->bytes;
	counts = fscanf(note, NOTE_FORMAT, &old_bytes, &new_bytes) == 2 && old_bytes > 0 &&
		 old_bytes < new_bytes && new_bytes == disk->bytes &&
		 is_unused_from(disk, howmany(old_bytes, SECTOR_BYTES));
	fclose(note);
	return counts ? old_bytes : disk->bytes;
}

static void write_note(off_t old_bytes, off_t new_bytes)
{
	const char *path = note_of(&grown.image);
	const char *line = text(NOTE_FORMAT, (intmax_t)old_bytes, (intmax_t)new_bytes);
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);

	if (fd < 0)
		fail_errno("cannot make '%s'", path);
	write_at(fd, line, strlen(line), 0, path);
	must_sync(fd, path);
	close(fd);
	sync_directory_of(path);
}

static void set_size(off_t bytes)
{
	const char *path = grown.image.path;
	const char * const argv[] = {
		"qemu-img", "resize", "--shrink", "-q", "-f", grown.format,
		realpath(path, NULL) ?: path, text("%jd", (intmax_t)bytes), NULL,
	};

	if (needs_server(grown.format)) {
		if (run_program(argv))
			fail(EXIT_SYSTEM, "qemu-img cannot change the size of '%s'", path);
	} else if (ftruncate(grown.image.fd, bytes)) {
		fail_errno("cannot change the size of '%s'", path);
	}
	must_sync(grown.image.fd, path);
}

static void shrink_again(void)
{
	set_size(grown.old_bytes);
	forget_growth(&grown.image);
}

/* No server may have it open. It shrinks again at exit, if keep_growth() is not called. */
void grow_image(const struct disk *image, const char *format, off_t old_bytes, off_t new_bytes)
{
	grown = (typeof(grown)) { *image, format, old_bytes };
	push_undo(shrink_again);
	write_note(old_bytes, new_bytes);
	set_size(new_bytes);
}

void keep_growth(void)
{
	cancel_undo(shrink_again);
}

/* Call this before a drive can write to the image. */
void forget_growth(const struct disk *image)
{
	if (!image->number && !unlink(note_of(image)))
		sync_directory_of(note_of(image));
}
