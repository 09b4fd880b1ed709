// SPDX-License-Identifier: GPL-2.0-only
/* What becomes of a command at its timeout (rules 29 and 49). */

#include <scsi/scsi_cmnd.h>

#include "sata/host/compat.h"
#include "sata/host/queue.h"
#include "sata/host/sender.h"
#include "sata/host/timeout.h"

/* libata's own, where it has one */
static enum scsi_timeout_action (*libata_timed_out)(struct scsi_cmnd *scmd);

static bool has_tries_left(struct scsi_cmnd *scmd)
{
	unsigned long all_tries = (scmd->allowed + 1UL) * scsi_cmd_to_rq(scmd)->timeout;

	return time_before(jiffies, scmd->jiffies_at_alloc + all_tries);
}

/*
 * The SCSI target gives any command 15 seconds, whatever its virtual machine allows. It also
 * asks for retries, which not every kernel grants. So its command gets their time in one go.
 */
static bool needs_time(struct hpa_port *port, struct scsi_cmnd *scmd)
{
	if (hpa_port_is_asleep(port))
		return true;
	return hpa_is_from_target(scmd) && (hpa_port_awaits_erase(port) || has_tries_left(scmd));
}

static enum scsi_timeout_action hpa_timed_out(struct scsi_cmnd *scmd)
{
	struct hpa_host *host = ata_shost_to_port(scmd->device->host)->private_data;
	enum scsi_timeout_action action;

	if (needs_time(host->port, scmd))
		return SCSI_EH_RESET_TIMER;
	action = libata_timed_out ? libata_timed_out(scmd) : SCSI_EH_NOT_HANDLED;

	/*
	 * If the command ended between now and the start of the error handler, libata would
	 * not retry it, and yet SCSI would report it as timed out.
	 */
	if (action == SCSI_EH_NOT_HANDLED)
		hpa_disown(host, scsi_cmd_to_rq(scmd)->tag);
	return action;
}

void hpa_extend_timeouts(struct scsi_host_template *template)
{
	libata_timed_out = template->eh_timed_out;
	template->eh_timed_out = hpa_timed_out;
}
