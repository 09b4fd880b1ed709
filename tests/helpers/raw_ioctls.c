// SPDX-License-Identifier: GPL-2.0-only
/* The raw ioctls, and their guards. ioctl.sh runs this. */

#include <linux/capability.h>
#include <linux/hdreg.h>
#include <scsi/sg.h>
#include <sys/syscall.h>

#include "fixture.h"
#include "own_open.h"

#define BAD_POINTER	((void *)8)
#define CK_COND		0x20
#define LENGTH_IN_COUNT	0x06

enum { HARD_RESET, SOFT_RESET, NON_DATA = 3, PIO_IN, PIO_OUT, DMA };

static __u8 cdb[40], sense[32];
static char data[16 * SECTOR];
static struct sg_io_hdr hdr;

static void prepare(int cdb_bytes, int direction, int bytes)
{
	memset(sense, 0xee, sizeof(sense));
	hdr = (struct sg_io_hdr) {
		.interface_id = 'S', .cmdp = cdb, .cmd_len = cdb_bytes,
		.dxfer_direction = direction, .dxferp = data, .dxfer_len = bytes,
		.sbp = sense, .mx_sb_len = sizeof(sense),
	};
}

static void prepare_ata(int protocol, __u8 command, __u8 feature, __u8 count, __u32 lba)
{
	bool out = protocol == PIO_OUT || command == 0xca || command == 0x35 || command == 0x3d;
	__u8 bytes[] = { 0x85, protocol << 1 | 1, protocol > NON_DATA ? LENGTH_IN_COUNT : 0, 0,
			 feature, 0, count, lba >> 24, lba, 0,
			 lba >> 8, 0, lba >> 16, 0x40, command, 0 };

	memcpy(cdb, bytes, sizeof(bytes));
	prepare(16, out ? SG_DXFER_TO_DEV : SG_DXFER_FROM_DEV,
		protocol > NON_DATA ? (count ?: 1) * SECTOR : 0);
}

/* 0 for GOOD, the sense key and code as 0xKKAAQQ, or a negative errno */
static int send(int fd)
{
	if (ioctl(fd, SG_IO, &hdr))
		return -errno;
	return hdr.status ? sense[1] << 16 | sense[2] << 8 | sense[3] : 0;
}

enum {
	GOOD, REGISTERS = 0x01001d, BAD_OPCODE = 0x052000, OUT_OF_RANGE = 0x052100,
	BAD_FIELD = 0x052400, PROTECTED = 0x072700, ABORTED = 0x0b0000,
};

static int ata(int fd, int protocol, __u8 command, __u8 feature, __u8 count, __u32 lba)
{
	prepare_ata(protocol, command, feature, count, lba);
	return send(fd);
}

#define scsi(fd, direction, bytes, ...) \
	send_cdb(fd, direction, bytes, (__u8[16]) { __VA_ARGS__ })

static int send_cdb(int fd, int direction, int bytes, const __u8 *from)
{
	memcpy(cdb, from, 16);
	prepare(16, direction, bytes);
	return send(fd);
}

static int error_of(int fd, unsigned long request, void *arg)
{
	return ioctl(fd, request, arg) ? errno : 0;
}

static void open_whole_disk(int fd)
{
	must(switch_by(fd, true));
	must(dm_set_max(NAME, NATIVE, "volatile"));
}

TEST_F(drive, success_has_sense_only_if_asked)
{
	static const __u8 expected[] = { 0x72, 1, 0, 0x1d, 0, 0, 0, 14, 9, 12, 1, 0, 0, 0,
					 0, 0xff, 0, 3, 0, 0, 0x40, 0x50, 0xee };

	ASSERT_EQ(ata(self->fd, NON_DATA, 0x27, 0, 0, 0), GOOD);
	ASSERT_EQ(hdr.sb_len_wr | hdr.driver_status | hdr.info, 0);
	cdb[2] = CK_COND;
	ASSERT_EQ(send(self->fd), REGISTERS);
	ASSERT_EQ(memcmp(sense, expected, sizeof(expected)), 0);
	ASSERT_TRUE(hdr.status == 2 && hdr.masked_status == 1 && hdr.driver_status == 8 &&
		    hdr.info == 1 && hdr.sb_len_wr == 22);

	prepare(16, SG_DXFER_NONE, 0);
	hdr.mx_sb_len = 8;
	ASSERT_EQ(send(self->fd), REGISTERS);
	ASSERT_TRUE(hdr.sb_len_wr == 8 && sense[8] == 0xee);
}

TEST_F(drive, errors_are_in_the_registers)
{
	ASSERT_EQ(ata(self->fd, NON_DATA, 0xb1, 0xc2, 0, 0), ABORTED);
	ASSERT_TRUE(sense[11] == 0x04 && sense[21] == 0x51);

	reload("5 max_sectors 768 profile toshiba-mk6017 ephemeral", 0);
	must(dm_message(NAME, "read_native_max"));
	ASSERT_EQ(ata(self->fd, NON_DATA, 0xf9, 0, 1, 99), GOOD);
	ASSERT_EQ(ata(self->fd, NON_DATA, 0xf8, 0, 0, 0), GOOD);
	ASSERT_EQ(ata(self->fd, NON_DATA, 0xf9, 0, 1, 199), OUT_OF_RANGE);
	ASSERT_TRUE(sense[11] == 0x10 && sense[21] == 0x51);
	ASSERT_EQ(size_sectors(self->fd), 100);
}

TEST_F(drive, rule_2_scsi_commands_and_get_identity_keep_a_pair)
{
	struct hd_driveid id;

	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0xa1, NON_DATA << 1, [8] = 0x40, 0xf8), GOOD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, SECTOR, 0x28, [8] = 1), GOOD);
	ASSERT_EQ(error_of(self->fd, HDIO_GET_IDENTITY, &id), 0);
	ASSERT_TRUE(id.lba_capacity == USER && !memcmp(id.model, "DM-HPA-OFFSET ", 14));
	ASSERT_EQ(dm_message(NAME, "set_max 99"), 0);
}

TEST_F(drive, rule_13_password_is_bytes_2_to_33)
{
	memset(data, 0x55, SECTOR);
	memset(data + 2, 0, 32);
	data[2] = 0x12;
	ASSERT_EQ(ata(self->fd, PIO_OUT, 0xf9, 1, 0, 0), GOOD);
	ASSERT_EQ(ata(self->fd, NON_DATA, 0xf9, 2, 0, 0), GOOD);
	ASSERT_EQ(ata(self->fd, NON_DATA, 0xf9, 3, 0, 0), ABORTED);
	data[33] = 1;
	ASSERT_EQ(ata(self->fd, PIO_OUT, 0xf9, 3, 0, 0), ABORTED);
	ASSERT_EQ(dm_message(NAME, "set_max_unlock 12"), 0);
}

/* Each write and its read: at @lba it should land on @lands, or with 0 be refused. */
static void try_transfers(struct __test_metadata *_metadata, int fd, int lba, int lands)
{
	static const __u8 atas[][4] = {
		{ PIO_OUT, 0x30, PIO_IN, 0x20 }, { PIO_OUT, 0x34, PIO_IN, 0x24 },
		{ DMA, 0xca, DMA, 0xc8 }, { DMA, 0x35, DMA, 0x25 }, { DMA, 0x3d, DMA, 0x25 },
	};
	const __u8 cdbs[][16] = {
		{ 0x08, 0, lba >> 8, lba, 2 }, { 0x28, 8, [4] = lba >> 8, lba, [8] = 2 },
		{ 0xa8, [4] = lba >> 8, lba, [9] = 2 }, { 0x88, [8] = lba >> 8, lba, [13] = 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(atas) + ARRAY_SIZE(cdbs); i++) {
		fill_backing();
		for (int reads = 0; reads < 2; reads++) {
			put_stamps(data, reads ? OTHER : HOST, lba, 2, 0);
			if (i < ARRAY_SIZE(atas)) {
				prepare_ata(atas[i][2 * reads], atas[i][2 * reads + 1], 0, 2, lba);
			} else {
				memcpy(cdb, cdbs[i - ARRAY_SIZE(atas)], 16);
				cdb[0] += reads ? 0 : 2;
				prepare(16, reads ? SG_DXFER_FROM_DEV : SG_DXFER_TO_DEV,
					2 * SECTOR);
			}
			ASSERT_EQ(send(fd) == GOOD, !!lands);
			ASSERT_EQ(hdr.resid, lands ? 0 : 2 * SECTOR);
		}
		ASSERT_EQ(get_stamp(data, 1).origin, lands ? HOST : OTHER);
		ASSERT_EQ(changed_sectors(), lands ? 2 : 0);
		ASSERT_TRUE(!lands || holds(lands, lba));
	}
}

TEST_F(drive, rule_10_reads_and_writes_obey_the_map)
{
	try_transfers(_metadata, self->fd, 0, START);
	try_transfers(_metadata, self->fd, USER - 2, START + USER - 2);
	try_transfers(_metadata, self->fd, USER - 1, 0);
	ASSERT_EQ(send(self->fd), OUT_OF_RANGE);
	ASSERT_EQ(ata(self->fd, PIO_IN, 0x20, 0, 1, USER), ABORTED);

	must(switch_by(self->fd, true));
	try_transfers(_metadata, self->fd, 0, START + USER);
	try_transfers(_metadata, self->fd, HIDDEN - 1, 0);

	open_whole_disk(self->fd);
	try_transfers(_metadata, self->fd, HIDDEN - 2, START + NATIVE - 2);
	try_transfers(_metadata, self->fd, HIDDEN - 1, 0);
	try_transfers(_metadata, self->fd, HIDDEN, START);
	try_transfers(_metadata, self->fd, NATIVE - 1, 0);

	reload("1 split_at_wrap", 0);
	try_transfers(_metadata, self->fd, HIDDEN - 1, START + NATIVE - 1);
	ASSERT_TRUE(holds(START, HIDDEN));
}

TEST_F(drive, chs_addresses_count_sectors_from_1)
{
	prepare_ata(PIO_IN, 0x20, 0, 1, 5);
	cdb[13] = 0xa2;
	ASSERT_EQ(send(self->fd), GOOD);
	ASSERT_EQ(get_stamp(data, 0).sector, START + 2 * 63 + 4);
	cdb[8] = 0;
	ASSERT_EQ(send(self->fd), ABORTED);
}

TEST_F(drive, iovecs_are_gathered_and_scattered)
{
	struct sg_iovec pieces[] = { { data + 2 * SECTOR, 100 }, { data, 2 * SECTOR } };

	put_stamps(data + 4 * SECTOR, HOST, 7, 2, 0);
	memcpy(pieces[0].iov_base, data + 4 * SECTOR, 100);
	memcpy(pieces[1].iov_base, data + 4 * SECTOR + 100, 2 * SECTOR - 100);
	prepare_ata(PIO_OUT, 0x30, 0, 2, 7);
	hdr.iovec_count = 2;
	hdr.dxferp = pieces;
	ASSERT_EQ(send(self->fd), GOOD);
	ASSERT_TRUE(holds(START + 7, 7) && holds(START + 8, 8));

	memset(data, 0, 4 * SECTOR);
	cdb[1] = PIO_IN << 1;
	cdb[14] = 0x20;
	hdr.dxfer_direction = SG_DXFER_FROM_DEV;
	ASSERT_EQ(send(self->fd), GOOD);
	ASSERT_EQ(memcmp(data, data + 4 * SECTOR + 100, 2 * SECTOR - 100), 0);
	hdr.iovec_count = 1;
	ASSERT_EQ(send(self->fd), ABORTED);
}

/* Write the whole drive from @pieces of @buffer, across the wrap point, and read it back. */
static void round_trip(struct __test_metadata *_metadata, int fd, char *buffer, int pieces)
{
	static char wanted[NATIVE * SECTOR] __attribute__((aligned(8)));
	struct sg_iovec iov[pieces];

	for (int i = 0; i < pieces; i++)
		iov[i] = (struct sg_iovec) { buffer + i * sizeof(wanted) / pieces,
					     sizeof(wanted) / pieces };
	fill_backing();
	put_stamps(wanted, HOST, 0, NATIVE, 0);
	memcpy(buffer, wanted, sizeof(wanted));

	for (int reads = 0; reads < 2; reads++) {
		memcpy(cdb, (__u8[16]) { reads ? 0x28 : 0x2a, [7] = NATIVE >> 8 }, 16);
		prepare(16, reads ? SG_DXFER_FROM_DEV : SG_DXFER_TO_DEV, sizeof(wanted));
		hdr.dxferp = iov;
		hdr.iovec_count = pieces;
		ASSERT_EQ(send(fd), GOOD);
		if (!reads)
			memset(buffer, 0, sizeof(wanted));
	}
	ASSERT_EQ(memcmp(buffer, wanted, sizeof(wanted)), 0);
	ASSERT_EQ(changed_sectors(), NATIVE);
}

TEST_F(drive, large_transfers_land_however_the_buffer_lies)
{
	static const int offsets[] = { 0, 1, SECTOR }, pieces[] = { 1, 2, NATIVE };
	char *buffer = alloc_sectors(NATIVE + 8);

	reload("1 split_at_wrap", 0);
	must(dm_set_max(NAME, NATIVE, "volatile"));
	for (int shift = 0; shift <= USER; shift += USER) {
		for (int i = 0; i < 9; i++) {
			round_trip(_metadata, self->fd, buffer + offsets[i % 3], pieces[i / 3]);
			for (int sector = 0; sector < NATIVE; sector++)
				ASSERT_TRUE(holds(START + (sector + shift) % NATIVE, sector));
		}
		open_whole_disk(self->fd);
	}
}

TEST_F(drive, write_from_a_partly_bad_buffer_writes_nothing)
{
	char *bad_page = alloc_sectors(2 * PAGE_SECTORS) + PAGE_SECTORS * SECTOR;

	ASSERT_EQ(mprotect(bad_page, PAGE_SECTORS * SECTOR, PROT_NONE), 0);
	prepare_ata(PIO_OUT, 0x30, 0, 16, 0);
	hdr.dxferp = bad_page - 8 * SECTOR;
	ASSERT_EQ(send(self->fd), -EFAULT);
	ASSERT_EQ(changed_sectors(), 0);
}

TEST_F(drive, only_the_reply_is_copied_out)
{
	memset(data, 0xee, sizeof(data));
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, sizeof(data), 0x12, [4] = 20), GOOD);
	ASSERT_TRUE(hdr.resid == sizeof(data) - 20 && data[20] == (char)0xee);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, 3, 0x12, [4] = 255), GOOD);
	ASSERT_EQ(hdr.resid, 0);
	ASSERT_EQ(ata(self->fd, PIO_IN, 0x20, 0, 2, USER), ABORTED);
	ASSERT_EQ(data[20], (char)0xee);
}

TEST_F(drive, scsi_commands_of_a_disk)
{
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x00), GOOD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x35), GOOD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x2a), GOOD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, 18, 0x03, [4] = 18), GOOD);
	ASSERT_TRUE(data[0] == 0x70 && data[2] == 0);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, 64, 0x1a, 0, 0x08, 0, 64), GOOD);
	ASSERT_TRUE(data[0] == 23 && data[2] == 0x10 && data[4] == 0x08 && data[6] == 0x04);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, 64, 0x5a, 0, 0x3f, [8] = 64), GOOD);
	ASSERT_TRUE(data[1] == 38 && data[3] == 0x10 && data[8] == 0x08 && data[28] == 0x0a);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, 64, 0x1a, 0, 0x01, 0, 64), BAD_FIELD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, 64, 0x12, 1, 0xb9, 0, 64), BAD_FIELD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x04), BAD_OPCODE);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_TO_DEV, SECTOR, 0x8a, 0, 0x80, [13] = 1), OUT_OF_RANGE);
	ASSERT_EQ(changed_sectors(), 0);
}

TEST_F(drive, verify_obeys_the_map)
{
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x2f, [7] = USER >> 8), GOOD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0xaf, [5] = 1, [8] = USER >> 8), OUT_OF_RANGE);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x8f, [8] = USER >> 8, [13] = 1), OUT_OF_RANGE);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_TO_DEV, SECTOR, 0x2f, 2, [8] = 1), BAD_FIELD);
	ASSERT_EQ(changed_sectors(), 0);
}

TEST_F(drive, there_is_no_eject_and_one_self_test)
{
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x1b, [4] = 2), BAD_FIELD);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0x1d, 0x20), BAD_FIELD);
}

TEST_F(drive, hdio_commands)
{
	__u8 task[7] = { 0xf8, [6] = 0x40 }, cmd[4 + SECTOR] = { 0xec, 0, 0, 1 };

	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_TASK, task), 0);
	ASSERT_EQ(memcmp(task, "\x50\0\0\xff\x03\0\x40", 7), 0);
	memcpy(task, "\xf9\0\0\x2b\x01\0\x40", 7);
	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_TASK, task), 0);
	task[0] = 0xf9;
	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_TASK, task), EIO);
	ASSERT_TRUE(task[0] == 0x51 && task[1] == 0x04);

	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_CMD, cmd), 0);
	ASSERT_EQ(cmd[4 + 120] | cmd[4 + 121] << 8, 300);
	memcpy(cmd, "\xec\0\0\0", 4);
	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_CMD, cmd), EIO);
	memcpy(cmd, "\xef\0\x09\0", 4);
	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_CMD, cmd), 0);
	ASSERT_EQ(size_sectors(self->fd), HIDDEN);
}

TEST_F(drive, resets_are_soft_or_hard)
{
	open_whole_disk(self->fd);
	ASSERT_EQ(ata(self->fd, SOFT_RESET, 0, 0, 0, 0), GOOD);
	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_RESET, NULL), 0);
	ASSERT_EQ(error_of(self->fd, SG_SCSI_RESET, &(int) { SG_SCSI_RESET_DEVICE }), 0);
	ASSERT_EQ(error_of(self->fd, SG_SCSI_RESET, &(int) { 9 }), EIO);
	ASSERT_EQ(size_sectors(self->fd), NATIVE);
	ASSERT_EQ(ata(self->fd, HARD_RESET, 0, 0, 0, 0), GOOD);
	ASSERT_EQ(size_sectors(self->fd), USER);

	open_whole_disk(self->fd);
	must(dm_message(NAME, "set_features 0xcc"));
	ASSERT_EQ(error_of(self->fd, HDIO_DRIVE_RESET, NULL), 0);
	ASSERT_EQ(size_sectors(self->fd), USER);
}

TEST_F(drive, rule_21_holder_stops_a_move_and_suspend_stops_all)
{
	int holder;

	open_whole_disk(self->fd);
	holder = open_drive(O_RDONLY | O_EXCL);
	EXPECT_EQ(ata(self->fd, NON_DATA, 0xef, 0x89, 0, 0), ABORTED);
	EXPECT_EQ(error_of(self->fd, SG_SCSI_RESET, &(int) { SG_SCSI_RESET_BUS }), EBUSY);
	close(holder);

	must(dm_simple(DM_DEV_SUSPEND, NAME, DM_SUSPEND_FLAG));
	EXPECT_EQ(ata(self->fd, PIO_OUT, 0x30, 0, 1, 0), -EAGAIN);
	must(dm_resume(NAME));
	ASSERT_EQ(size_sectors(self->fd), NATIVE);
}

TEST_F(drive, bad_requests_get_the_errors_of_a_disk)
{
#define TRY(change, result) do {				\
	prepare_ata(PIO_OUT, 0x30, 0, 1, 0);			\
	(change);						\
	EXPECT_EQ(send(self->fd), (result));			\
} while (0)

	TRY(hdr.interface_id = 'Q', -EINVAL);
	TRY(hdr.cmd_len = 5, -EMSGSIZE);
	TRY(hdr.cmd_len = 33, -EINVAL);
	TRY(hdr.cmd_len = 12, BAD_FIELD);
	TRY(hdr.cmdp = BAD_POINTER, -EFAULT);
	TRY(hdr.dxferp = BAD_POINTER, -EFAULT);
	TRY(hdr.dxferp = (void *)-4096L, -EFAULT);
	TRY(hdr.iovec_count = 2000, -EINVAL);
	TRY(hdr.dxfer_len = (4 << 20) + 1, -EIO);
	TRY(hdr.dxfer_len = -1, -EIO);
	TRY(hdr.dxfer_len = SECTOR - 1, ABORTED);
	TRY(hdr.dxfer_len = 0, BAD_FIELD);
	TRY(hdr.dxfer_direction = SG_DXFER_NONE, -EINVAL);
	TRY(hdr.dxfer_direction = SG_DXFER_FROM_DEV, BAD_FIELD);
	TRY(cdb[1] = 12 << 1, BAD_FIELD);
	TRY(cdb[1] = HARD_RESET << 1, BAD_FIELD);
	TRY(cdb[1] = SOFT_RESET << 1, BAD_FIELD);
	TRY(cdb[2] = 0, BAD_FIELD);
	TRY((cdb[1] = DMA << 1, cdb[2] = 0), BAD_FIELD);
	TRY(cdb[1] = NON_DATA << 1, ABORTED);
	TRY((cdb[14] = 0x20), ABORTED);
	TRY((cdb[14] = 0, hdr.sbp = BAD_POINTER), -EFAULT);

	prepare_ata(PIO_IN, 0xec, 0, 1, 0);
	hdr.dxferp = BAD_POINTER;
	EXPECT_EQ(send(self->fd), -EFAULT);
	EXPECT_EQ(error_of(self->fd, SG_IO, NULL), EFAULT);
	EXPECT_EQ(error_of(self->fd, SG_SCSI_RESET, NULL), EFAULT);
	EXPECT_EQ(error_of(self->fd, HDIO_GET_IDENTITY, NULL), EFAULT);
	EXPECT_EQ(error_of(self->fd, HDIO_DRIVE_CMD, NULL), EINVAL);
	EXPECT_EQ(error_of(self->fd, HDIO_DRIVE_TASK, BAD_POINTER), EFAULT);
	ASSERT_EQ(changed_sectors(), 0);
}

TEST_F(drive, nothing_is_forwarded_to_the_backing_device)
{
	struct loop_info64 info;

	ASSERT_EQ(error_of(backing, LOOP_GET_STATUS64, &info), 0);
	ASSERT_EQ(error_of(self->fd, LOOP_GET_STATUS64, &info), ENOTTY);
}

TEST_F(drive, read_only_refuses_writes_by_every_route)
{
	ASSERT_EQ(error_of(self->fd, BLKROSET, &(int) { 1 }), 0);
	EXPECT_EQ(ata(self->fd, PIO_OUT, 0x30, 0, 1, 0), ABORTED);
	ASSERT_EQ(error_of(self->fd, BLKROSET, &(int) { 0 }), 0);

	reload("", DM_READONLY_FLAG);
	ASSERT_EQ(ata(self->fd, DMA, 0x35, 0, 1, 0), ABORTED);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_TO_DEV, SECTOR, 0x2a, [8] = 1), PROTECTED);
	ASSERT_EQ(scsi(self->fd, SG_DXFER_FROM_DEV, 4, 0x1a, 0, 0x3f, 0, 4), GOOD);
	ASSERT_TRUE(data[2] & 0x80);
	ASSERT_EQ(changed_sectors(), 0);
}

static void drop_raw_io(void)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct caps[2];

	must(syscall(SYS_capget, &header, caps) ? errno : 0);
	caps[0].effective &= ~CAP_TO_MASK(CAP_SYS_RAWIO);
	must(syscall(SYS_capset, &header, caps) ? errno : 0);
}

TEST_F(drive, ata_commands_and_resets_need_raw_io)
{
	int reader = open_drive(O_RDONLY), version;
	__u8 args[7] = { 0xf8 };

	drop_raw_io();
	EXPECT_EQ(ata(self->fd, PIO_IN, 0xec, 0, 1, 0), -EPERM);
	EXPECT_EQ(scsi(self->fd, SG_DXFER_NONE, 0, 0xa1, HARD_RESET), -EPERM);
	EXPECT_EQ(error_of(self->fd, HDIO_DRIVE_CMD, args), EACCES);
	EXPECT_EQ(error_of(self->fd, HDIO_DRIVE_TASK, args), EACCES);
	EXPECT_EQ(error_of(self->fd, HDIO_DRIVE_RESET, NULL), EACCES);
	EXPECT_EQ(error_of(self->fd, SG_SCSI_RESET, &(int) { SG_SCSI_RESET_BUS }), EACCES);
	EXPECT_EQ(scsi(reader, SG_DXFER_TO_DEV, SECTOR, 0x2a, [8] = 1), -EPERM);
	EXPECT_EQ(changed_sectors(), 0);

	EXPECT_EQ(error_of(reader, HDIO_GET_IDENTITY, data), 0);
	EXPECT_TRUE(!error_of(reader, SG_GET_VERSION_NUM, &version) && version >= 30000);
	EXPECT_EQ(scsi(reader, SG_DXFER_FROM_DEV, SECTOR, 0x28, [8] = 1), GOOD);
	EXPECT_EQ(scsi(self->fd, SG_DXFER_TO_DEV, SECTOR, 0x2a, [8] = 1), GOOD);
	close(reader);
}

TEST_HARNESS_MAIN
