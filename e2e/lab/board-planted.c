// SPDX-License-Identifier: GPL-2.0
/*
 * A sound driver for a raw sensor, to prove the rules of "regscope check". It binds to the client
 * "planted", whose registers are those that board-camera.c knows from imx219. The key
 * faults=NAME,... of its "chip" line plants faults: search for has_fault() to find them.
 */
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <media/v4l2-fwnode.h>
#include "board.h"

enum {
	MODE_SELECT = 0x100, LANE_MODE = 0x114, CLOCK_MHZ = 0x12a, ANALOGUE_GAIN = 0x157, DIGITAL_GAIN = 0x158,
	EXPOSURE = 0x15a, FRAME_LENGTH = 0x160, LINE_LENGTH = 0x162, WIDTH = 0x16c, HEIGHT = 0x16e, FLIPS = 0x172,
	PIXEL_DIVIDER = 0x301, SYSTEM_DIVIDER = 0x303, PRE_DIVIDER = 0x304, MULTIPLIER = 0x306,
	TEST_PATTERN = 0x600, UNUSED = 0x700,
};

#define PIXEL_RATE 48000000
#define PIXELS_PER_LINE 800
#define LINES_PER_FRAME 1000
#define EXPOSURE_MARGIN 4
#define DEFAULT_EXPOSURE 900

static const struct v4l2_area modes[] = { { 640, 480 }, { 320, 240 } };
/* Indexed by the flips, with the horizontal one in bit 0. */
static const u32 codes[] = {
	MEDIA_BUS_FMT_SRGGB10_1X10, MEDIA_BUS_FMT_SGRBG10_1X10, MEDIA_BUS_FMT_SGBRG10_1X10, MEDIA_BUS_FMT_SBGGR10_1X10,
};

struct planted {
	struct v4l2_subdev subdev;
	struct media_pad pad;
	struct v4l2_ctrl_handler controls;
	struct v4l2_ctrl *exposure, *vblank, *hblank, *hflip, *vflip;
	struct i2c_client *client;
	const struct v4l2_area *mode;
	const char *faults;
	int starts;
};

#define planted_of(member, pointer) container_of(pointer, struct planted, member)

static bool has_fault(struct planted *p, const char *name)
{
	return strstr(p->faults, name);
}

static int write8(struct planted *p, u16 address, u8 value)
{
	return min(i2c_master_send(p->client, (u8[]){ address >> 8, address, value }, 3), 0);
}

static int write16(struct planted *p, u16 address, u16 value)
{
	return min(i2c_master_send(p->client, (u8[]){ address >> 8, address, value >> 8, value }, 4), 0);
}

static u32 bus_code(struct planted *p)
{
	return codes[has_fault(p, "bayer-order") || has_fault(p, "unwritten-flip") ? 0 : p->hflip->val | p->vflip->val << 1];
}

static int write_control(struct planted *p, struct v4l2_ctrl *control)
{
	switch (control->id) {
	case V4L2_CID_EXPOSURE:
		return write16(p, has_fault(p, "exposure-brightens") ? UNUSED : EXPOSURE, control->val);
	case V4L2_CID_GAIN:
	case V4L2_CID_ANALOGUE_GAIN:
		return write8(p, has_fault(p, "gain-brightens") ? UNUSED : ANALOGUE_GAIN, control->val);
	case V4L2_CID_VBLANK:
		/* This sensor stalls if its frames follow each other too closely. */
		if (has_fault(p, "least-blanking") && control->val < 20)
			return write16(p, FRAME_LENGTH, 0);
		return write16(p, FRAME_LENGTH, p->mode->height + control->val);
	case V4L2_CID_HFLIP:
	case V4L2_CID_VFLIP:
		if (has_fault(p, "unwritten-flip"))
			return 0;
		if (has_fault(p, "shared-bits"))
			return write8(p, FLIPS, control->val << (control == p->vflip));
		return write8(p, FLIPS, p->hflip->val | p->vflip->val << 1);
	case V4L2_CID_TEST_PATTERN:
		return has_fault(p, "control-writes") ? 0 : write16(p, TEST_PATTERN, control->val);
	}
	return 0;
}

static void limit_exposure(struct planted *p)
{
	int most = min(p->mode->height + p->vblank->val, 0xffffu) - EXPOSURE_MARGIN;

	if (has_fault(p, "exposure-range"))
		return;
	__v4l2_ctrl_modify_range(p->exposure, 1, most, 1, min(most, DEFAULT_EXPOSURE));
}

static int set_control(struct v4l2_ctrl *control)
{
	struct planted *p = planted_of(controls, control->handler);
	struct device *dev = &p->client->dev;
	int err;

	if (control == p->vblank)
		limit_exposure(p);
	if (has_fault(p, "asleep-writes"))
		return write_control(p, control);
	if (!pm_runtime_get_if_in_use(dev))
		return 0;
	err = write_control(p, control);
	if (!has_fault(p, "control-leak"))
		pm_runtime_put(dev);
	return err;
}

static int write_mode(struct planted *p)
{
	return write8(p, LANE_MODE, 1) ?: write8(p, CLOCK_MHZ, 24) ?: write8(p, PIXEL_DIVIDER, 1) ?:
	       write8(p, SYSTEM_DIVIDER, 1) ?: write8(p, PRE_DIVIDER, 1) ?: write16(p, MULTIPLIER, 1) ?:
	       write16(p, DIGITAL_GAIN, 0x200) ?: write16(p, EXPOSURE, DEFAULT_EXPOSURE) ?:
	       write16(p, LINE_LENGTH, PIXELS_PER_LINE) ?: write16(p, WIDTH, p->mode->width) ?:
	       write16(p, HEIGHT, p->mode->height);
}

static int set_stream(struct v4l2_subdev *subdev, int on)
{
	struct planted *p = planted_of(subdev, subdev);
	struct device *dev = &p->client->dev;
	int err;

	v4l2_ctrl_grab(p->hflip, on);
	v4l2_ctrl_grab(p->vflip, on);
	if (!on) {
		err = write8(p, MODE_SELECT, 0);
		if (!has_fault(p, "stream-leak"))
			pm_runtime_put(dev);
		return err;
	}
	err = pm_runtime_resume_and_get(dev) ?: write_mode(p) ?: v4l2_ctrl_handler_setup(&p->controls);
	if (has_fault(p, "controls-survive"))
		err = err ?: write8(p, ANALOGUE_GAIN, 0);
	if (has_fault(p, "restarts") && ++p->starts == 15)
		return err;
	return err ?: write8(p, MODE_SELECT, 1);
}

static void describe(struct planted *p, const struct v4l2_area *mode, struct v4l2_subdev_format *format)
{
	format->format = (struct v4l2_mbus_framefmt){ mode->width, mode->height, bus_code(p), V4L2_FIELD_NONE, V4L2_COLORSPACE_RAW };
}

static int get_format(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state, struct v4l2_subdev_format *format)
{
	struct planted *p = planted_of(subdev, subdev);

	describe(p, p->mode, format);
	return 0;
}

static int set_format(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state, struct v4l2_subdev_format *format)
{
	struct planted *p = planted_of(subdev, subdev);
	const struct v4l2_area *mode = &modes[format->format.width < modes[0].width];
	int hblank = PIXELS_PER_LINE - mode->width;

	describe(p, mode, format);
	if (format->which == V4L2_SUBDEV_FORMAT_TRY)
		return 0;
	guard(mutex)(p->controls.lock);
	p->mode = mode;
	__v4l2_ctrl_modify_range(p->hblank, hblank, hblank, 1, hblank);
	/* With this fault, the blanking stays as it is, so nothing updates exposure's range. */
	if (!has_fault(p, "stale-range"))
		__v4l2_ctrl_s_ctrl(p->vblank, LINES_PER_FRAME - mode->height);
	return 0;
}

static int list_code(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state, struct v4l2_subdev_mbus_code_enum *entry)
{
	entry->code = bus_code(planted_of(subdev, subdev));
	return entry->index ? -EINVAL : 0;
}

static int list_size(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state, struct v4l2_subdev_frame_size_enum *entry)
{
	if (entry->index >= ARRAY_SIZE(modes))
		return -EINVAL;
	entry->min_width = entry->max_width = modes[entry->index].width;
	entry->min_height = entry->max_height = modes[entry->index].height;
	return 0;
}

static int get_selection(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state, struct v4l2_subdev_selection *selection)
{
	struct planted *p = planted_of(subdev, subdev);
	const struct v4l2_area *size = selection->target == V4L2_SEL_TGT_CROP ? p->mode : modes;

	selection->r = (struct v4l2_rect){ 0, 0, size->width, size->height };
	return has_fault(p, "selections") || selection->target > V4L2_SEL_TGT_CROP_BOUNDS ? -EINVAL : 0;
}

static int add_controls(struct planted *p)
{
	static const struct v4l2_ctrl_ops ops = { .s_ctrl = set_control };
	static const struct v4l2_fwnode_device_properties mounting = { V4L2_FWNODE_ORIENTATION_BACK, 0 };
	static const char *const patterns[] = { "Disabled", "Bars" };
	static const s64 link[] = { 120000000 }, slow_link[] = { 60000000 };
	struct v4l2_ctrl_handler *all = &p->controls;
	int height = p->mode->height, hblank = PIXELS_PER_LINE - p->mode->width;
	int rate = has_fault(p, "frame-rate") ? PIXEL_RATE / 5 * 4 : PIXEL_RATE;
	struct v4l2_ctrl *gain;

	v4l2_ctrl_handler_init(all, 12);
	v4l2_ctrl_new_std(all, NULL, V4L2_CID_PIXEL_RATE, rate, rate, 1, rate);
	v4l2_ctrl_new_int_menu(all, NULL, V4L2_CID_LINK_FREQ, 0, 0, has_fault(p, "link-rate") ? slow_link : link);
	v4l2_ctrl_new_std_menu_items(all, &ops, V4L2_CID_TEST_PATTERN, 1, 0, 0, patterns);
	p->hblank = v4l2_ctrl_new_std(all, NULL, V4L2_CID_HBLANK, hblank, hblank, 1, hblank);
	p->vblank = v4l2_ctrl_new_std(all, &ops, V4L2_CID_VBLANK, 10, 0xffff - (has_fault(p, "overflow") ? 0 : height), 1, LINES_PER_FRAME - height);
	p->exposure = v4l2_ctrl_new_std(all, &ops, V4L2_CID_EXPOSURE, 1, LINES_PER_FRAME - EXPOSURE_MARGIN, 1, DEFAULT_EXPOSURE);
	gain = v4l2_ctrl_new_std(all, &ops, has_fault(p, "required-controls") ? V4L2_CID_GAIN : V4L2_CID_ANALOGUE_GAIN, 0,
				 has_fault(p, "distinct-writes") ? 480 : 200, 1, 0);
	p->hflip = v4l2_ctrl_new_std(all, &ops, V4L2_CID_HFLIP, 0, 1, 1, has_fault(p, "flips"));
	p->vflip = v4l2_ctrl_new_std(all, &ops, V4L2_CID_VFLIP, 0, 1, 1, 0);
	if (!has_fault(p, "orientation"))
		v4l2_ctrl_new_fwnode_properties(all, NULL, &mounting);
	if (all->error)
		return all->error;
	p->hflip->flags |= V4L2_CTRL_FLAG_MODIFY_LAYOUT;
	if (!has_fault(p, "flip-layout"))
		p->vflip->flags |= V4L2_CTRL_FLAG_MODIFY_LAYOUT;
	/* The control framework checks a default, so only a driver that goes around it can get one wrong. */
	if (has_fault(p, "defaults"))
		gain->default_value = gain->maximum + 1;
	p->subdev.ctrl_handler = all;
	return 0;
}

static int probe(struct i2c_client *client)
{
	static const struct v4l2_subdev_video_ops video_ops = { .s_stream = set_stream };
	static const struct v4l2_subdev_pad_ops pad_ops = {
		.get_fmt = get_format, .set_fmt = set_format, .enum_mbus_code = list_code,
		.enum_frame_size = list_size, .get_selection = get_selection,
	};
	static const struct v4l2_subdev_ops ops = { .video = &video_ops, .pad = &pad_ops };
	struct planted *p = kzalloc(sizeof(*p), GFP_KERNEL);
	struct chip *c = client->dev.platform_data;

	p->client = client;
	p->mode = modes;
	p->faults = word(c->line, "faults") ?: "";
	v4l2_i2c_subdev_init(&p->subdev, client, &ops);
	p->subdev.flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
	p->subdev.entity.function = MEDIA_ENT_F_CAM_SENSOR;
	p->pad.flags = MEDIA_PAD_FL_SOURCE;
	pm_runtime_enable(&client->dev);
	if (has_fault(p, "idle-power"))
		pm_runtime_get_sync(&client->dev);
	return add_controls(p) ?: media_entity_pads_init(&p->subdev.entity, 1, &p->pad) ?: v4l2_async_register_subdev(&p->subdev);
}

int add_planted_driver(const struct i2c_device_id *table)
{
	static struct i2c_driver driver = { .driver.name = "planted", .probe = probe };

	driver.id_table = table;
	return i2c_add_driver(&driver);
}
