// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a device again and again, by pread() and then by SG_IO, and print the
 * nanoseconds for each read of the two. They use the same buffers, since the
 * cost of a large read depends on how scattered its pages happen to be.
 *
 *   sg_read DEVICE BYTES THREADS READS
 *
 * Each of THREADS does READS, and the time is that of all of them together.
 */

#include <pthread.h>
#include <scsi/sg.h>
#include <time.h>

#include "../helpers/dm.h"

#define MAX_THREADS 64

static __u64 sectors, reads;
static bool by_sg_io;
static int fd;

static void read_by_sg_io(char *data)
{
	__u8 cdb[] = { 0x28, [7] = sectors >> 8, sectors, 0 };
	struct sg_io_hdr hdr = {
		.interface_id = 'S', .cmdp = cdb, .cmd_len = sizeof(cdb),
		.dxfer_direction = SG_DXFER_FROM_DEV, .dxferp = data, .dxfer_len = sectors * SECTOR,
	};

	if (ioctl(fd, SG_IO, &hdr) || hdr.info || hdr.resid)
		err(1, "SG_IO");
}

static void *reader(void *data)
{
	for (__u64 i = 0; i < reads; i++)
		if (by_sg_io)
			read_by_sg_io(data);
		else
			must_read(fd, data, 0, sectors);
	return NULL;
}

static double measure(char **data, int count)
{
	pthread_t threads[MAX_THREADS];
	struct timespec from, to;

	clock_gettime(CLOCK_MONOTONIC, &from);
	for (int i = 0; i < count; i++)
		must(pthread_create(&threads[i], NULL, reader, data[i]));
	for (int i = 0; i < count; i++)
		pthread_join(threads[i], NULL);
	clock_gettime(CLOCK_MONOTONIC, &to);
	return ((to.tv_sec - from.tv_sec) * 1e9 + to.tv_nsec - from.tv_nsec) / (count * reads);
}

int main(int argc, char **argv)
{
	char *data[MAX_THREADS];
	int count;

	if (argc != 5 || number(argv[3]) > MAX_THREADS)
		errx(2, "usage: sg_read DEVICE BYTES THREADS READS");
	fd = must_open(argv[1], O_RDONLY | O_DIRECT);
	sectors = number(argv[2]) / SECTOR;
	count = number(argv[3]);
	reads = number(argv[4]);
	for (int i = 0; i < count; i++)
		data[i] = memset(alloc_sectors(sectors), 1, sectors * SECTOR);

	printf("%.0f ", measure(data, count));
	by_sg_io = true;
	printf("%.0f\n", measure(data, count));
	return 0;
}
