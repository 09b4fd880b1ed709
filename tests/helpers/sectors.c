// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write self-identifying sectors, and tell where they are.
 *
 *   sectors [-b | -a BYTES] fill|write|mmap|copy|show|changed DEVICE [SECTOR [COUNT]]
 *
 * fill stamps a backing device; write and mmap stamp a mapped one. copy writes
 * from a mapping of standard input, so it stalls inside write() if that does.
 * show prints runs as FIRST+COUNT=ORIGIN:SECTOR; changed leaves out those still
 * as filled.
 * I/O is direct unless -b is given. With -a, the buffer starts that far into a page.
 * The default range is the whole device. The device - is the open of standard output.
 */

#include "stamp.h"

static bool continues(struct stamp first, struct stamp next, __u64 distance)
{
	return next.origin == first.origin &&
	       (first.origin == ZERO || first.origin == OTHER ||
		next.sector == first.sector + distance);
}

static void print_runs(const char *buffer, __u64 sector, __u64 count, bool all)
{
	static const char * const origins[] = { "zero", "disk", "host", "other" };
	const char *gap = "";

	for (__u64 i = 0, run; i < count; i += run) {
		struct stamp first = get_stamp(buffer, i);

		for (run = 1; i + run < count; run++)
			if (!continues(first, get_stamp(buffer, i + run), run))
				break;
		if (!all && first.origin == DISK && first.sector == sector + i)
			continue;
		printf("%s%llu+%llu=%s", gap, sector + i, run, origins[first.origin]);
		if (first.origin == DISK || first.origin == HOST)
			printf(":%llu", first.sector);
		gap = " ";
	}
}

int main(int argc, char **argv)
{
	int option = getopt(argc, argv, "ba:"), direct = option == 'b' ? 0 : O_DIRECT;
	__u64 into_page = option == 'a' ? number(optarg) : 0;
	const char *verb = argv[optind];
	__u64 sector, count;
	bool reads;
	char *buffer;
	int fd;

	argc -= optind + 1;
	argv += optind + 1;
	if (argc < 1)
		errx(2, "usage: sectors [-b | -a BYTES] VERB DEVICE [SECTOR [COUNT]]");

	reads = !strcmp(verb, "show") || !strcmp(verb, "changed");
	fd = !strcmp(argv[0], "-") ? STDOUT_FILENO :
	     must_open(argv[0], direct | (reads ? O_RDONLY : O_RDWR));
	sector = argc > 1 ? number(argv[1]) : 0;
	count = argc > 2 ? number(argv[2]) : argc > 1 ? 1 : size_sectors(fd);
	buffer = alloc_sectors(count + into_page / SECTOR + 1) + into_page;

	if (reads) {
		must_read(fd, buffer, sector, count);
		print_runs(buffer, sector, count, !strcmp(verb, "show"));
	} else if (!strcmp(verb, "mmap")) {
		buffer = must_map(fd, sector + count, PROT_WRITE);
		put_stamps(buffer + sector * SECTOR, HOST, sector, count, 0);
	} else if (!strcmp(verb, "copy")) {
		must_write(fd, must_map(STDIN_FILENO, count, PROT_READ), sector, count);
	} else {
		put_stamps(buffer, strcmp(verb, "fill") ? HOST : DISK, sector, count, 0);
		must_write(fd, buffer, sector, count);
	}
	return 0;
}
