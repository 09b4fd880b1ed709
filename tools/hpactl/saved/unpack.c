// SPDX-License-Identifier: GPL-2.0-only
/* Checking a saved copy, and writing it back to the user area. */

#include <zlib.h>

#include "base/file.h"
#include "drive/area-io.h"
#include "saved/pieces.h"
#include "saved/unpack.h"

/* Fewer zeroes than this, between data, are quicker to write than to punch out. */
#define MIN_PUNCH_BYTES	(256 << 10)

struct reader {
	const struct area *hidden;
	const struct copy *copy;
	bool sums;
	uint32_t crc;
	off_t done;		/* of the copy */
	char *frame, *end;	/* in the window */
	size_t frame_bytes;
};

/* A chunk is read into its end. The start of a frame that the last chunk cut goes before that. */
static char window[MAX_FRAME_BYTES + CHUNK_BYTES] __attribute__((aligned(4096)));

static struct {
	struct area *user;
	struct walk walk;	/* of what the user area holds now */
	off_t done;		/* from here to the next data, it is to be zeroes */
} out;

static bool read_more(struct reader *reader)
{
	off_t bytes = MIN(reader->copy->bytes - reader->done, CHUNK_BYTES);
	size_t kept = reader->end - reader->frame;
	char *to = window + MAX_FRAME_BYTES;

	if (!bytes || kept > MAX_FRAME_BYTES)
		return false;
	reader->frame = memmove(to - kept, reader->frame, kept);
	read_area(reader->hidden, to, bytes, reader->copy->offset + reader->done);
	if (reader->sums)
		reader->crc = crc32(reader->crc, (u8 *)to, bytes);
	reader->done += bytes;
	reader->end = to + bytes;
	return true;
}

/* Go on to the frame for byte @at of the user area. Return false if there is none. */
static bool next_frame(struct reader *reader, off_t at)
{
	reader->frame += reader->frame_bytes;
	do {
		reader->frame_bytes = ZSTD_findFrameCompressedSize(reader->frame,
								   reader->end - reader->frame);
	} while (ZSTD_isError(reader->frame_bytes) && read_more(reader));

	return reader->frame_bytes <= MAX_FRAME_BYTES &&
	       ZSTD_getFrameContentSize(reader->frame, reader->frame_bytes) ==
	       MIN(reader->copy->user_bytes - at, PIECE_BYTES);
}

/* Does it have its checksum, and a frame for each piece? */
bool is_intact(const struct area *hidden, const struct copy *copy)
{
	struct reader reader = { hidden, copy, true, .frame = window, .end = window };

	for (off_t at = 0; at < copy->user_bytes; at += PIECE_BYTES) {
		progress("Checking ", MIN(reader.done, copy->bytes - 1), copy->bytes);
		if (!next_frame(&reader, at))
			return false;
	}
	while (read_more(&reader))
		;
	progress("Checking ", copy->bytes, copy->bytes);
	return reader.done == copy->bytes && reader.crc == copy->crc;
}

/* Holes are zeroes already. */
static void zero_up_to(off_t end)
{
	while (out.done < end) {
		struct extent data = data_from(&out.walk, out.done);

		out.done = MIN(data.end, end);
		if (data.start < end)
			zero_area(out.user, out.done - data.start, data.start);
	}
}

/* Where the run of zeroes, or of other data, that starts at @at in the piece ends */
static size_t end_of_run(const struct piece *piece, size_t at, bool zeroes)
{
	while (at < piece->data_bytes &&
	       is_zero(piece->data + at, MIN(piece->data_bytes - at, HOLE_BYTES)) == zeroes)
		at += HOLE_BYTES;
	return MIN(at, piece->data_bytes);
}

/* Take in the short runs of zeroes after @end, as long as that fills no hole. */
static size_t end_of_write(const struct piece *piece, size_t end)
{
	while (end < piece->data_bytes) {
		struct extent old = data_from(&out.walk, piece->at + end);
		size_t next = end_of_run(piece, end, true);

		if (next == piece->data_bytes || next - end >= MIN_PUNCH_BYTES ||
		    old.start > piece->at + end || old.end < piece->at + next)
			break;
		end = end_of_run(piece, next, false);
	}
	return end;
}

static _Noreturn void fail_late(void)
{
	fail(EXIT_UNSAFE, "the saved copy is damaged, or has changed since it was checked");
}

static void write_piece(struct piece *piece)
{
	size_t start, end = 0;

	if (piece->has_failed)
		fail_late();
	while (!piece->is_blank && (start = end_of_run(piece, end, true)) < piece->data_bytes) {
		zero_up_to(piece->at + start);
		end = end_of_write(piece, end_of_run(piece, start, false));
		write_area(out.user, piece->data + start, end - start, piece->at + start);
		out.done = piece->at + end;
	}
}

void unpack(struct area *user, const struct area *hidden, const struct copy *copy)
{
	struct reader reader = { hidden, copy, .frame = window, .end = window };
	const struct piece *blank = blank_piece();

	out = (typeof(out)) { user, start_walk(user) };
	for (off_t at = 0; at < user->bytes; at += PIECE_BYTES) {
		struct piece *piece = take_piece(at, user->bytes, write_piece);

		progress("Restoring ", at, user->bytes);
		if (!next_frame(&reader, at))
			fail_late();
		piece->is_blank = reader.frame_bytes == blank->frame_bytes &&
				  !memcmp(reader.frame, blank->frame, blank->frame_bytes);
		if (piece->is_blank)
			continue;
		piece->frame_bytes = reader.frame_bytes;
		memcpy(piece->frame, reader.frame, reader.frame_bytes);
		start_decompressing(piece);
	}
	finish_pieces(write_piece);
	zero_up_to(user->bytes);
	end_walk(&out.walk);
	sync_area(user);
	progress("Restoring ", user->bytes, user->bytes);
}
