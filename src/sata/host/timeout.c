// SPDX-License-Identifier: GPL-2.0-only
/*
 * What becomes of a command at its timeout (rules 29 and 49).
 *
 * Nothing can take back I/O that has reached the backing device, so I/O never times out.
 * A command that changes the drive's state does, and can then be cancelled.
 */

#include <scsi/scsi_cmnd.h>

#include "sata/host/compat.h"
#include "sata/host/timeout.h"

/* libata's own, where it has one */
static enum scsi_timeout_action (*libata_timed_out)(struct scsi_cmnd *scmd);

/*
 * The SCSI target gives any command 15 seconds, whatever its virtual machine allows. It also
 * asks for retries, which not every kernel grants. So a command gets their time in one go.
 */
static bool has_tries_left(struct scsi_cmnd *scmd)
{
	unsigned long all_tries = (scmd->allowed + 1UL) * scsi_cmd_to_rq(scmd)->timeout;

	return scmd->allowed > 0 && time_before(jiffies, scmd->jiffies_at_alloc + all_tries);
}

/* With libata's lock held */
static bool goes_to_error_handler(struct hpa_host *host, struct scsi_cmnd *scmd)
{
	unsigned int tag = scsi_cmd_to_rq(scmd)->tag;

	/* libata starts its handler for a failed command by ending that command's time. */
	if (!ata_qc_from_tag(host->ap, tag))
		return __ata_qc_from_tag(host->ap, tag)->flags & ATA_QCFLAG_ACTIVE;
	if (!hpa_port_may_time_out(host->port) || has_tries_left(scmd))
		return false;

	/* If we completed it from now on, libata and SCSI would disagree about its result. */
	host->issued &= ~BIT_ULL(tag);
	return true;
}

static enum scsi_timeout_action hpa_timed_out(struct scsi_cmnd *scmd)
{
	struct hpa_host *host = ata_shost_to_port(scmd->device->host)->private_data;
	unsigned long flags;
	bool ends;

	spin_lock_irqsave(host->ap->lock, flags);
	ends = goes_to_error_handler(host, scmd);
	spin_unlock_irqrestore(host->ap->lock, flags);

	if (!ends)
		return SCSI_EH_RESET_TIMER;
	return libata_timed_out ? libata_timed_out(scmd) : SCSI_EH_NOT_HANDLED;
}

void hpa_extend_timeouts(struct scsi_host_template *template)
{
	libata_timed_out = template->eh_timed_out;
	template->eh_timed_out = hpa_timed_out;
}
