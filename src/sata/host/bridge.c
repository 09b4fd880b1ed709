// SPDX-License-Identifier: GPL-2.0-only
/* The quirks no-passthrough and zero-registers (rule 48). libata's own commands have neither. */

#include <scsi/scsi_cmnd.h>
#include <scsi/scsi_host.h>

#include "sata/host/bridge.h"

/* The type of the result differs between kernels. */
static typeof(ata_scsi_queuecmd(NULL, NULL)) hpa_queuecommand(struct Scsi_Host *shost,
							      struct scsi_cmnd *scmd)
{
	struct hpa_host *host = ata_shost_to_port(shost)->private_data;
	struct hpa_sense sense;

	if (likely(!hpa_is_pass_through(scmd->cmnd) && scmd->cmnd[0] != VARIABLE_LENGTH_CMD) ||
	    !hpa_port_has_quirk(host->port, HPA_NO_PASSTHROUGH))
		return ata_scsi_queuecmd(shost, scmd);

	sense = hpa_port_sense(HPA_BRIDGE_REFUSES);
	scsi_build_sense(scmd, 0, sense.key, sense.asc, sense.ascq);
	scsi_set_resid(scmd, scsi_bufflen(scmd));
	scsi_done(scmd);
	return 0;
}

void hpa_put_bridge(struct scsi_host_template *template)
{
	template->queuecommand = hpa_queuecommand;
}

/* A failure keeps its status and its error, which libata needs. */
void hpa_pass_result(struct ata_queued_cmd *qc)
{
	struct hpa_host *host = qc->ap->private_data;
	struct ata_taskfile *tf = &qc->result_tf;

	if (!qc->scsicmd || !hpa_port_has_quirk(host->port, HPA_ZERO_REGISTERS))
		return;
	*tf = (struct ata_taskfile) {
		.flags = tf->flags,
		.protocol = tf->protocol,
		.status = tf->error ? tf->status : 0,
		.error = tf->error,
	};
}
