// SPDX-License-Identifier: GPL-2.0
/*
 * A receiver: a platform device with video nodes, which its chips' sub-devices are linked to.
 * The keys of a "receiver" line (see board.c):
 *
 *   node, driver, name   the number of its first node, its driver's name, and that of its nodes
 *   nodes=N              how many nodes it has. A chip's "port" says which one it feeds
 *   level=N              the value of every pixel
 *   store=high|compact   how it stores them: as a Jetson Xavier does, or as Rockchip's rkcif does
 *   camera=1             it starts its sensor, whose registers make the frames; see board-camera.c
 *   misses=N             it misses every Nth frame
 *   resets=1             as Rockchip's rkcif: an open powers the sensor, and ends a running stream
 *   tegra=1              as a Jetson: it numbers only filled buffers, and a node has its sensor's
 *                        controls, bypass_mode and override_enable
 *   faults=1             it gives no frames, but a Jetson's trace event for a line that is too short
 *   pi5=1                it has the graph of a Raspberry Pi 5; see board-pi5.c
 *   registers=1          a page of memory stands in for its registers, and gives it its name
 *   old=1                as Linux 4.4: no MEDIA_IOC_G_TOPOLOGY, and the sub-devices' nodes have
 *                        the receiver as their parent
 */
#include <linux/module.h>
#include <linux/of.h>
#include "board.h"

static const struct media_file_operations *media_ioctls;

static long old_media_ioctl(struct file *file, unsigned int request, unsigned long argument)
{
	return request == MEDIA_IOC_G_TOPOLOGY ? -ENOTTY : media_ioctls->ioctl(file, request, argument);
}

static void remove_topology_ioctl(struct receiver *r)
{
	media_ioctls = r->media.devnode->fops;
	r->old_ioctls = *media_ioctls;
	r->old_ioctls.ioctl = old_media_ioctl;
	r->media.devnode->fops = &r->old_ioctls;
}

static int add_nodes(struct receiver *r, const char *line)
{
	const char *name = word(line, "name") ?: r->driver.driver.name;
	int first = number(line, "node", 0), count = number(line, "nodes", 1), err = 0;

	if (number(line, "pi5", 0))
		return add_pi5(r, first);
	for (int at = 0; at < count && !err; at++)
		err = add_node(r, at ? kasprintf(GFP_KERNEL, "%s %d", name, at) : name, first + at, V4L2_CAP_VIDEO_CAPTURE);
	return err;
}

/* Adds a device that is named after its registers, as one from the device tree is. */
static struct platform_device *add_mapped_device(struct receiver *r)
{
	phys_addr_t start = virt_to_phys((void *)get_zeroed_page(GFP_KERNEL));
	struct resource window = DEFINE_RES_MEM(start, PAGE_SIZE);

	sprintf(r->ids[0].name, "%llx.csi", (u64)start);
	r->driver.id_table = r->ids;
	return platform_device_register_simple(r->ids[0].name, PLATFORM_DEVID_NONE, &window, 1);
}

struct receiver *add_receiver(const char *line)
{
	struct receiver *r = kzalloc(sizeof(*r), GFP_KERNEL);
	const char *driver = word(line, "driver"), *store = word(line, "store") ?: "";
	struct platform_device *dev;
	int err = 0;

	r->storage = !strcmp(store, "high") ? HIGH : !strcmp(store, "compact") ? COMPACT : WORDS;
	r->level = number(line, "level", 200);
	r->misses = number(line, "misses", 0);
	r->resets = number(line, "resets", 0);
	r->is_tegra = number(line, "tegra", 0);
	r->has_faults = number(line, "faults", 0);
	r->is_camera = number(line, "camera", 0);
	r->is_old = number(line, "old", 0);
	r->driver.driver.name = driver;
	if (!driver_find(driver, &platform_bus_type))
		err = platform_driver_register(&r->driver);
	if (number(line, "registers", 0))
		dev = add_mapped_device(r);
	else
		dev = platform_device_register_simple(driver, number(line, "node", 0), NULL, 0);
	if (err || IS_ERR(dev))
		return ERR_PTR(err ?: PTR_ERR(dev));

	r->media.dev = &dev->dev;
	strscpy(r->media.model, driver);
	media_device_init(&r->media);
	r->v4l2.mdev = &r->media;
	err = v4l2_device_register(&dev->dev, &r->v4l2) ?: add_nodes(r, line) ?: media_device_register(&r->media);
	if (!err && r->is_old)
		remove_topology_ioctl(r);
	return err ? ERR_PTR(err) : r;
}

static int link_to_receiver(struct chip *c, struct media_entity *sensor)
{
	struct v4l2_subdev *csi2 = c->receiver->csi2;
	struct media_pad *pad;
	int err = 0;

	media_entity_for_each_pad(sensor, pad) {
		if (!(pad->flags & MEDIA_PAD_FL_SOURCE))
			continue;
		if (!csi2)
			return media_create_pad_link(sensor, pad->index, &c->node->video.entity, 0, MEDIA_LNK_FL_ENABLED);
		err = err ?: media_create_pad_link(sensor, pad->index, &csi2->entity, pad->index, MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
	}
	return err;
}

static int bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *subdev, struct v4l2_async_connection *asc)
{
	struct chip *c = container_of(notifier, struct chip, notifier);

	c->subdev = subdev;
	c->node->sensor = c;
	if (c->subdev_name)
		strscpy(subdev->name, c->subdev_name);
	if (c->receiver->is_tegra)
		v4l2_ctrl_add_handler(&c->node->controls, subdev->ctrl_handler, NULL, true);
	return link_to_receiver(c, &subdev->entity);
}

static void unbind(struct v4l2_async_notifier *notifier, struct v4l2_subdev *subdev, struct v4l2_async_connection *asc)
{
	struct chip *c = container_of(notifier, struct chip, notifier);

	c->subdev = NULL;
	hold_if_at(c, UNBIND);
}

static int all_bound(struct v4l2_async_notifier *notifier)
{
	struct chip *c = container_of(notifier, struct chip, notifier);
	struct device *own = c->subdev->dev;
	int err;

	/* A node whose sub-device names no device gets the receiver as its parent. */
	if (c->receiver->is_old)
		c->subdev->dev = NULL;
	err = v4l2_device_register_subdev_nodes(notifier->v4l2_dev);
	c->subdev->dev = own;
	return err;
}

static const struct v4l2_async_notifier_operations notifier_ops = { .bound = bound, .unbind = unbind, .complete = all_bound };

int await_subdev(struct chip *c, struct i2c_adapter *bus, u8 addr, struct device_node *node)
{
	struct v4l2_async_connection *awaited;

	v4l2_async_nf_init(&c->notifier, &c->receiver->v4l2);
	c->notifier.ops = &notifier_ops;
	if (node)
		awaited = v4l2_async_nf_add_fwnode(&c->notifier, of_fwnode_handle(node), struct v4l2_async_connection);
	else
		awaited = v4l2_async_nf_add_i2c(&c->notifier, bus->nr, addr, struct v4l2_async_connection);
	return PTR_ERR_OR_ZERO(awaited) ?: v4l2_async_nf_register(&c->notifier);
}
