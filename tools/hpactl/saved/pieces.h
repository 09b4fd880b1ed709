/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_PIECES_H
#define HPACTL_SAVED_PIECES_H

#include <pthread.h>
#include <zstd.h>

#include "base/basics.h"

/* Part of the format: each frame but the last holds this much of the user area. */
#define PIECE_BYTES	(4 << 20)
#define MAX_FRAME_BYTES	(PIECE_BYTES + (64 << 10))

struct piece {
	off_t at;		/* in the user area */
	char *data, *frame;
	size_t data_bytes, frame_bytes;
	bool is_blank;		/* PIECE_BYTES of zeroes; neither buffer is in use */
	bool has_failed;

	bool is_taken, has_thread;
	pthread_t thread;
	ZSTD_CCtx *compressor;
	ZSTD_DCtx *decompressor;
};

typedef void piece_step(struct piece *piece);

struct piece *take_piece(off_t at, off_t end, piece_step *finish);
void start_compressing(struct piece *piece);
void start_decompressing(struct piece *piece);
void finish_pieces(piece_step *finish);
const struct piece *blank_piece(void);

#endif
