// SPDX-License-Identifier: GPL-2.0-only
/* Doing a step to a drive, as a host would. */

#include "send.h"

#define PASS_THROUGH_16		0x85
#define EXTEND			0x01
#define CHECK_CONDITION		0x20
#define RETURN_DESCRIPTOR	0x09

enum protocol { BY_HARD_RESET = 0, BY_SOFT_RESET = 1, NON_DATA = 3, PIO_IN = 4, PIO_OUT = 5 };

/* The order of an address's bytes, in the CDB and in the sense data */
static const u8 lba_shifts[] = { 24, 0, 32, 8, 40, 16 };

static void fill_data(const struct rules_step *step, u8 *data)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(step->words); i++) {
		data[2 * i] = step->words[i];
		data[2 * i + 1] = step->words[i] >> 8;
	}
	if (step->password)
		memcpy(data + 2, step->password, strlen(step->password));
	if (!step->signature)
		return;
	data[RULES_SECTOR_BYTES - 2] = step->signature;
	data[RULES_SECTOR_BYTES - 1] = step->sum;
	for (i = 0; i < RULES_SECTOR_BYTES - 1; i++)
		data[RULES_SECTOR_BYTES - 1] -= data[i];
}

static struct rules_registers registers_in(const u8 *descriptor)
{
	struct rules_registers registers = {};
	unsigned int i;

	if (descriptor[0] != RETURN_DESCRIPTOR)
		return registers;
	registers.error = descriptor[3];
	registers.count = descriptor[4] << 8 | descriptor[5];
	for (i = 0; i < ARRAY_SIZE(lba_shifts); i++)
		registers.lba |= (u64)descriptor[6 + i] << lba_shifts[i];
	registers.device = descriptor[12];
	registers.status = descriptor[13];
	return registers;
}

static void pass_through(struct rules_drive *drive, enum protocol protocol,
			 struct rules_exchange *exchange)
{
	const struct rules_registers *sent = &exchange->registers;
	u8 transfer = protocol == PIO_IN ? 0x0e : protocol == PIO_OUT ? 0x06 : 0;
	u8 cdb[16] = {
		PASS_THROUGH_16, protocol << 1 | EXTEND, CHECK_CONDITION | transfer,
		sent->feature >> 8, sent->feature, sent->count >> 8, sent->count,
		[13] = sent->device, sent->command,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lba_shifts); i++)
		cdb[7 + i] = sent->lba >> lba_shifts[i];
	hpa_rules_send_cdb(drive, cdb, exchange);
	exchange->registers = registers_in(exchange->sense + 8);
}

static void send_ata(struct rules_drive *drive, enum rules_route route,
		     struct rules_exchange *exchange)
{
	static const enum protocol protocols[] = {
		[RULES_NO_DATA] = NON_DATA, [RULES_IN] = PIO_IN, [RULES_OUT] = PIO_OUT,
	};

	if (route == RULES_BY_PASS_THROUGH)
		pass_through(drive, protocols[exchange->direction], exchange);
	else
		hpa_rules_send_taskfile(drive, exchange);
}

static void send_scsi(struct rules_drive *drive, struct rules_exchange *exchange)
{
	const struct rules_registers *sent = &exchange->registers;
	u8 cdb[16] = {
		sent->command, 0, sent->lba >> 24, sent->lba >> 16, sent->lba >> 8, sent->lba,
		0, sent->count >> 8, sent->count,
	};

	hpa_rules_send_cdb(drive, cdb, exchange);
}

static void cause(struct rules_drive *drive, enum rules_route route, enum rules_event event,
		  struct rules_exchange *exchange)
{
	if (route == RULES_BY_PASS_THROUGH && event == RULES_SOFT_RESET)
		pass_through(drive, BY_SOFT_RESET, exchange);
	else if (route == RULES_BY_PASS_THROUGH && event == RULES_HARD_RESET)
		pass_through(drive, BY_HARD_RESET, exchange);
	else
		hpa_rules_cause(drive, event, exchange);
}

void hpa_rules_send(struct rules_drive *drive, enum rules_route route,
		    const struct rules_step *step, struct rules_exchange *exchange)
{
	if (step->first) {
		memset(exchange, 0, sizeof(*exchange));
		exchange->registers.command = step->first;
		exchange->registers.device = step->registers.device;
		send_ata(drive, route, exchange);
		if (exchange->registers.error) {
			exchange->reason = "first-of-pair";
			return;
		}
	}

	memset(exchange, 0, sizeof(*exchange));
	exchange->registers = step->registers;
	exchange->direction = step->direction;
	exchange->data_bytes = (step->registers.count ?: 1) * RULES_SECTOR_BYTES;
	fill_data(step, exchange->data);

	if (step->action == RULES_ATA)
		send_ata(drive, route, exchange);
	else if (step->action == RULES_SCSI)
		send_scsi(drive, exchange);
	else if (step->action == RULES_EVENT)
		cause(drive, route, step->event, exchange);
	else
		hpa_rules_pass_time(drive, step->seconds);
}
