// SPDX-License-Identifier: GPL-2.0-only
/* A guest's 9p shares do not survive a suspend of their devices, so this leaves those out. */

#include <linux/module.h>
#include <linux/pci.h>

#define VIRTIO_9P_DEVICE	0x1009

static int __init keep_init(void)
{
	struct pci_dev *pci = NULL;

	while ((pci = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, VIRTIO_9P_DEVICE, pci)))
		dev_pm_syscore_device(&pci->dev, true);
	return 0;
}
module_init(keep_init);

MODULE_DESCRIPTION("Test aid that lets a guest's 9p shares survive a sleep");
MODULE_LICENSE("GPL");
