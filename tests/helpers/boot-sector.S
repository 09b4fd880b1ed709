/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A boot sector that prints the letter at its offset 400 to QEMU's debug console. It tries
 * to fill its disk with that letter, however small the disk is, from the sector given at
 * offset 424 to sector 4095. Meanwhile it keeps asking the port of hpactl's boot menu for
 * a restore. It then turns the machine off, or reboots one that has no isa-debug-exit.
 */
#define BASE	0x7c00
#define BUFFER	0x8000
#define MENU	0x4f0
#define LETTER	(BASE + 400)
#define AT(x)	(BASE + x - start)

/* On other machines the file is empty. */
#if defined(__x86_64__) || defined(__i386__)
	.code16
start:	xor	%ax, %ax
	mov	%ax, %ds
	mov	%ax, %es
	mov	LETTER, %al
	out	%al, $0xe9

	/* The BIOS left the drive's number in %dl. */
	mov	$BUFFER, %di
	mov	$0x8000, %cx
	cld
	rep stosb

write:	mov	$0x4300, %ax
	mov	$AT(packet), %si
	movw	$64, AT(count)
	int	$0x13
	push	%dx
	mov	$MENU, %dx
	mov	$'f', %al
	out	%al, %dx
	pop	%dx
	addw	$64, AT(lba)
	cmpw	$4096, AT(lba)
	jb	write

	out	%al, $0xf4
	mov	$0xcf9, %dx
	mov	$6, %al
	out	%al, %dx
halt:	jmp	halt

	.org	416
packet:	.word	16
count:	.word	0
	.word	0, BUFFER >> 4
lba:	.quad	64

	.org	510
	.word	0xaa55
#endif
