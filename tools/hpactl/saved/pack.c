// SPDX-License-Identifier: GPL-2.0-only
/* Writing the user area into the hidden area, as zstd frames. */

#include <endian.h>
#include <zlib.h>

#include "base/file.h"
#include "drive/area-io.h"
#include "saved/pack.h"
#include "saved/pieces.h"

#define MAX_SKIP_BYTES	((off_t)2 << 30)
#define HEADER_BYTES	8	/* of a skippable frame */

static struct {
	struct area *hidden;
	struct copy *copy;
	off_t limit;
	size_t held;		/* in the chunk */
} out;

/* The copy's length grows first, so that it covers a write that fails halfway. */
static void flush(void)
{
	off_t at = out.copy->offset + out.copy->bytes;

	out.copy->bytes += out.held;
	if (at + (off_t)out.held <= out.limit) {
		out.copy->crc = crc32(out.copy->crc, (u8 *)chunk, out.held);
		write_area(out.hidden, chunk, out.held, at);
	}
	out.held = 0;
}

static void emit(const char *data, size_t bytes)
{
	for (size_t part; bytes; data += part, bytes -= part) {
		part = MIN(bytes, CHUNK_BYTES - out.held);
		memcpy(chunk + out.held, data, part);
		out.held += part;
		if (out.held == CHUNK_BYTES)
			flush();
	}
}

static void emit_piece(struct piece *piece)
{
	const struct piece *source = piece->is_blank ? blank_piece() : piece;

	if (piece->has_failed)
		fail(EXIT_SYSTEM, "out of memory");
	emit(source->frame, source->frame_bytes);
}

/* Start a frame of @bytes in all, which zstd passes over. */
static void start_skippable(char *frame, off_t bytes)
{
	uint32_t header[] = { htole32(ZSTD_MAGIC_SKIPPABLE_START), htole32(bytes - HEADER_BYTES) };

	memcpy(frame, header, HEADER_BYTES);
}

static void emit_padding(void)
{
	size_t bytes = roundup(out.held + HEADER_BYTES, COPY_BLOCK_BYTES) - out.held;
	char padding[HEADER_BYTES + COPY_BLOCK_BYTES] = "";

	start_skippable(padding, bytes);
	emit(padding, bytes);
}

/*
 * Write from @copy's offset, and set its length and its checksum. Nothing is written past
 * @limit, so if the copy turns out to end after that, only its length is of use.
 */
void pack(struct area *hidden, struct copy *copy, off_t limit)
{
	const char *label = limit > copy->offset ? "Saving " : "Measuring ";
	struct area user = area_beside(hidden, USER_AREA);
	struct walk walk = start_walk(&user);

	out = (typeof(out)) { hidden, copy, limit };
	copy->bytes = 0;
	copy->crc = 0;
	for (off_t at = 0; at < user.bytes; at += PIECE_BYTES) {
		struct piece *piece = take_piece(at, user.bytes, emit_piece);

		progress(label, at, user.bytes);
		piece->is_blank = data_from(&walk, at).start >= at + PIECE_BYTES;
		if (piece->is_blank)
			continue;
		read_area(&user, piece->data, piece->data_bytes, at);
		start_compressing(piece);
	}
	finish_pieces(emit_piece);
	end_walk(&walk);
	emit_padding();
	flush();
	progress(label, user.bytes, user.bytes);
}

/* The last frame is never short, so its header cannot fall on the record. */
static void pad(struct area *hidden, off_t at, off_t end)
{
	for (off_t bytes; at < end; at += bytes) {
		bytes = end - at < MAX_SKIP_BYTES ? end - at : MAX_SKIP_BYTES / 2;
		memset(chunk, 0, COPY_BLOCK_BYTES);
		start_skippable(chunk, bytes);
		write_area(hidden, chunk, COPY_BLOCK_BYTES, at);
	}
}

/* Let zstd read all of the copies' part of the hidden area, the record too, as one file. */
void pad_around(struct area *hidden, const struct copy *copy)
{
	pad(hidden, copy->first, copy->offset);
	pad(hidden, copy->offset + copy->bytes, hidden->bytes);
}
