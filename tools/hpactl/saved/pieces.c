// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compressing and decompressing on several processors. The pieces form a ring, and each has
 * a thread while it is worked on. The main thread does all I/O, and gets them back in order.
 */

#include <sched.h>

#include "base/file.h"
#include "saved/pieces.h"

#define MAX_THREADS	16

static struct piece ring[MAX_THREADS + 1];
static size_t length, next;

static void *must_have(void *memory)
{
	if (!memory)
		fail(EXIT_SYSTEM, "out of memory");
	return memory;
}

static void allocate(struct piece *piece)
{
	piece->data = must_have(aligned_alloc(4096, PIECE_BYTES));
	piece->frame = must_have(malloc(MAX_FRAME_BYTES));
	piece->compressor = must_have(ZSTD_createCCtx());
	piece->decompressor = must_have(ZSTD_createDCtx());
	ZSTD_CCtx_setParameter(piece->compressor, ZSTD_c_checksumFlag, true);
}

static void finish_piece(struct piece *piece, piece_step *finish)
{
	if (piece->has_thread)
		pthread_join(piece->thread, NULL);
	if (piece->is_taken)
		finish(piece);
	piece->has_thread = false;
	piece->is_taken = false;
}

/* For the bytes from @at of an area that ends at @end. @finish first gets the oldest piece. */
struct piece *take_piece(off_t at, off_t end, piece_step *finish)
{
	struct piece *piece = &ring[next];
	cpu_set_t cpus;

	/* One more than the processors, for the main thread to fill or empty meanwhile */
	if (!length)
		length = 1 + (sched_getaffinity(0, sizeof(cpus), &cpus) ? MAX_THREADS :
			      MIN(CPU_COUNT(&cpus), MAX_THREADS));
	next = (next + 1) % length;
	finish_piece(piece, finish);
	if (!piece->data)
		allocate(piece);

	piece->at = at;
	piece->data_bytes = MIN(end - at, PIECE_BYTES);
	piece->is_blank = false;
	piece->has_failed = false;
	piece->is_taken = true;
	return piece;
}

void finish_pieces(piece_step *finish)
{
	for (size_t i = 0; i < length; i++)
		finish_piece(&ring[(next + i) % length], finish);
}

static void make_frame(struct piece *piece)
{
	piece->frame_bytes = ZSTD_compress2(piece->compressor, piece->frame, MAX_FRAME_BYTES,
					    piece->data, piece->data_bytes);
	piece->has_failed = ZSTD_isError(piece->frame_bytes);
}

static void *compress_piece(void *argument)
{
	struct piece *piece = argument;

	piece->is_blank = piece->data_bytes == PIECE_BYTES && is_zero(piece->data, PIECE_BYTES);
	if (!piece->is_blank)
		make_frame(piece);
	return NULL;
}

static void *decompress_piece(void *argument)
{
	struct piece *piece = argument;
	size_t bytes = ZSTD_decompressDCtx(piece->decompressor, piece->data, piece->data_bytes,
					   piece->frame, piece->frame_bytes);

	piece->has_failed = bytes != piece->data_bytes;
	return NULL;
}

static void start(struct piece *piece, void *(*work)(void *))
{
	piece->has_thread = !pthread_create(&piece->thread, NULL, work, piece);
	if (!piece->has_thread)
		work(piece);
}

void start_compressing(struct piece *piece)
{
	start(piece, compress_piece);
}

void start_decompressing(struct piece *piece)
{
	start(piece, decompress_piece);
}

/* Its frame stands for each blank piece, which then takes no work in either direction. */
const struct piece *blank_piece(void)
{
	static struct piece blank;

	if (blank.frame)
		return &blank;
	allocate(&blank);
	blank.data_bytes = PIECE_BYTES;
	memset(blank.data, 0, PIECE_BYTES);
	make_frame(&blank);
	if (blank.has_failed)
		fail(EXIT_SYSTEM, "out of memory");
	free(blank.data);
	return &blank;
}
