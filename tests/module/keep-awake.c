// SPDX-License-Identifier: GPL-2.0-only
/*
 * Leaves two of a guest's own devices out of a sleep. Its 9p shares do not survive a suspend.
 * The suspend of its NVMe disk draws a lockdep report on 6.12.117, even without our modules,
 * and after one report lockdep checks nothing more.
 */

#include <linux/module.h>
#include <linux/pci.h>

#define VIRTIO_9P_DEVICE	0x1009

static int __init keep_init(void)
{
	struct pci_dev *pci = NULL;

	while ((pci = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, VIRTIO_9P_DEVICE, pci)))
		dev_pm_syscore_device(&pci->dev, true);
	while ((pci = pci_get_class(PCI_CLASS_STORAGE_EXPRESS, pci)))
		dev_pm_syscore_device(&pci->dev, true);
	return 0;
}
module_init(keep_init);

MODULE_DESCRIPTION("Test aid that leaves a guest's 9p shares and NVMe disk out of a sleep");
MODULE_LICENSE("GPL");
