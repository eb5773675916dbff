// SPDX-License-Identifier: GPL-2.0
/* The media graph of a Raspberry Pi 5's receiver, and its rule for starting, as in its rp1-cfe driver. */
#include "board.h"

#define CHANNELS 4
#define EMBEDDED_CHANNEL 1
#define IMAGE (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_IO_MC)
#define META (V4L2_CAP_META_CAPTURE | V4L2_CAP_IO_MC)

/* The first four nodes are those of csi2's channels, and the others belong to the front end. */
static const struct { const char *name; u32 caps; int pad; } NODES[MAX_NODES] = {
	{ "rp1-cfe-csi2_ch0", IMAGE, 4 }, { "rp1-cfe-embedded", META, 5 },
	{ "rp1-cfe-csi2_ch2", IMAGE, 6 }, { "rp1-cfe-csi2_ch3", IMAGE, 7 },
	{ "rp1-cfe-fe_image0", IMAGE, 2 }, { "rp1-cfe-fe_image1", IMAGE, 3 },
	{ "rp1-cfe-fe_stats", META, 4 }, { "rp1-cfe-fe_config", V4L2_CAP_META_OUTPUT | V4L2_CAP_IO_MC, 1 },
};

bool all_linked_nodes_stream(struct receiver *r)
{
	for (struct capture_node *n = r->nodes; r->csi2 && n < r->nodes + r->node_count; n++)
		if (media_pad_remote_pad_first(&n->pad) && !n->is_streaming)
			return false;
	return true;
}

static bool is_csi2(struct v4l2_subdev *subdev)
{
	return subdev->entity.num_pads == 2 * CHANNELS;
}

static int init_state(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state)
{
	static const struct v4l2_mbus_framefmt image = { 640, 480, MEDIA_BUS_FMT_SRGGB10_1X10, V4L2_FIELD_NONE, V4L2_COLORSPACE_RAW };
	static const struct v4l2_mbus_framefmt embedded = { 16384, 1, BUS_CODE_SENSOR_DATA, V4L2_FIELD_NONE };

	for (int pad = 0; pad < subdev->entity.num_pads; pad++)
		*v4l2_subdev_state_get_format(state, pad) = is_csi2(subdev) && pad % CHANNELS == EMBEDDED_CHANNEL ? embedded : image;
	return 0;
}

/* A sink pad of csi2 passes its format on to its own source pad, which cannot change the size. */
static int set_format(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state, struct v4l2_subdev_format *format)
{
	struct receiver *r = container_of(subdev->v4l2_dev, struct receiver, v4l2);

	if (format->which == V4L2_SUBDEV_FORMAT_ACTIVE && r->nodes[0].sensor)
		hold_if_at(r->nodes[0].sensor, SET_FORMAT);
	if (is_csi2(subdev) && format->pad >= CHANNELS)
		return v4l2_subdev_get_fmt(subdev, state, format);
	*v4l2_subdev_state_get_format(state, format->pad) = format->format;
	if (is_csi2(subdev))
		*v4l2_subdev_state_get_format(state, format->pad + CHANNELS) = format->format;
	return 0;
}

static struct v4l2_subdev *add_block(struct receiver *r, const char *name, int sinks, int sources)
{
	static const struct v4l2_subdev_pad_ops pad_ops = { .get_fmt = v4l2_subdev_get_fmt, .set_fmt = set_format };
	static const struct v4l2_subdev_ops ops = { .pad = &pad_ops };
	static const struct v4l2_subdev_internal_ops internal_ops = { .init_state = init_state };
	static const struct media_entity_operations entity_ops = { .link_validate = v4l2_subdev_link_validate };
	struct v4l2_subdev *subdev = kzalloc(sizeof(*subdev), GFP_KERNEL);
	struct media_pad *pads = kcalloc(sinks + sources, sizeof(*pads), GFP_KERNEL);

	for (int pad = 0; pad < sinks + sources; pad++)
		pads[pad].flags = pad < sinks ? MEDIA_PAD_FL_SINK : MEDIA_PAD_FL_SOURCE;
	v4l2_subdev_init(subdev, &ops);
	strscpy(subdev->name, name);
	subdev->flags = V4L2_SUBDEV_FL_HAS_DEVNODE;
	subdev->internal_ops = &internal_ops;
	subdev->entity.ops = &entity_ops;
	subdev->entity.function = MEDIA_ENT_F_VID_IF_BRIDGE;
	if (media_entity_pads_init(&subdev->entity, sinks + sources, pads) || v4l2_subdev_init_finalize(subdev))
		return NULL;
	return v4l2_device_register_subdev(&r->v4l2, subdev) ? NULL : subdev;
}

int add_pi5(struct receiver *r, int first_number)
{
	struct v4l2_subdev *front_end;
	int err = 0;

	r->storage = MIPI;
	r->csi2 = add_block(r, "csi2", CHANNELS, CHANNELS);
	front_end = add_block(r, "pisp-fe", 2, 3);
	if (!r->csi2 || !front_end)
		return -EINVAL;
	for (int at = 0; at < MAX_NODES && !err; at++) {
		struct media_entity *block = at < CHANNELS ? &r->csi2->entity : &front_end->entity;
		struct media_entity *node = &r->nodes[at].video.entity;
		int pad = NODES[at].pad;

		err = add_node(r, NODES[at].name, first_number + at, NODES[at].caps);
		if (!err && NODES[at].caps & V4L2_CAP_META_OUTPUT)
			err = media_create_pad_link(node, 0, block, pad, 0);
		else if (!err)
			err = media_create_pad_link(block, pad, node, 0, 0);
		if (!err && at < CHANNELS && at != EMBEDDED_CHANNEL)
			err = media_create_pad_link(block, pad, &front_end->entity, 0, 0);
	}
	return err;
}
