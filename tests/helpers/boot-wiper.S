/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A bootable wiper. It writes zeroes to the other disk, 32 KiB at a time, until a write fails.
 * If the very first one fails it reports that, at the port of hpactl audit. Otherwise it restarts
 * the machine, which stands for success. It knows nothing of hidden areas.
 */
#define BASE	0x7c00
#define BUFFER	0x8000
#define AT(x)	(BASE + x - start)

/* On other machines the file is empty. */
#if defined(__x86_64__) || defined(__i386__)
	.code16
start:	xor	%ax, %ax
	mov	%ax, %ds
	mov	%ax, %es
	mov	$BUFFER, %di
	mov	$0x8000, %cx
	cld
	rep stosb

	/* The BIOS left our own medium's number in %dl. A stick is the first disk; a CD is none. */
	cmp	$0x80, %dl
	sete	%dl
	add	$0x80, %dl

write:	mov	$0x4300, %ax
	mov	$AT(packet), %si
	movw	$64, AT(count)
	int	$0x13
	jc	done
	addl	$64, AT(lba)
	jmp	write

done:	cmpl	$0, AT(lba)
	jne	restart
	mov	$1, %al
	out	%al, $0xf4
restart:
	mov	$0xcf9, %dx
	mov	$6, %al
	out	%al, %dx
halt:	jmp	halt

	.org	416
packet:	.word	16
count:	.word	0
	.word	0, BUFFER >> 4
lba:	.quad	0

	.org	510
	.word	0xaa55
#endif
