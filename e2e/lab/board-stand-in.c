// SPDX-License-Identifier: GPL-2.0
/*
 * A driver that stands in for a vendor's sensor driver. These keys of its "chip" line add to it:
 *
 *   width, height           its one mode, in SRGGB10
 *   embedded=WIDTH          a second source pad, for embedded data, as on a Raspberry Pi
 *   controls=ID:VALUE,...   standard controls with those fixed values
 *   gain_at=ADDRESS         a gain control for that register. While the chip is off, a change of it
 *                           succeeds and writes nothing, as in NVIDIA's tegracam
 *
 * Its s_power writes a soft reset, as those of Rockchip's sensor drivers do.
 */
#include <linux/module.h>
#include "board.h"

#define SOFT_RESET 0x0103

struct stand_in {
	struct v4l2_subdev subdev;
	struct media_pad pads[2];
	struct v4l2_ctrl_handler controls;
	struct chip *chip;
};

#define chip_of(member, pointer) container_of(pointer, struct stand_in, member)->chip

static int write_register(struct chip *c, u16 address, u8 value)
{
	u8 bytes[] = { address >> 8, address, value };

	return min(i2c_master_send(c->client, bytes, sizeof(bytes)), 0);
}

static int set_power(struct v4l2_subdev *subdev, int on)
{
	return on ? write_register(chip_of(subdev, subdev), SOFT_RESET, 1) : 0;
}

static int get_format(struct v4l2_subdev *subdev, struct v4l2_subdev_state *state, struct v4l2_subdev_format *format)
{
	const char *line = chip_of(subdev, subdev)->line;
	struct v4l2_mbus_framefmt image = {
		number(line, "width", 640), number(line, "height", 480), MEDIA_BUS_FMT_SRGGB10_1X10, V4L2_FIELD_NONE, V4L2_COLORSPACE_RAW,
	};
	struct v4l2_mbus_framefmt embedded = { number(line, "embedded", 0), 1, BUS_CODE_SENSOR_DATA, V4L2_FIELD_NONE };

	format->format = format->pad ? embedded : image;
	return 0;
}

static int set_gain(struct v4l2_ctrl *control)
{
	struct chip *c = chip_of(controls, control->handler);

	return is_powered(c) ? write_register(c, number(c->line, "gain_at", 0), control->val) : 0;
}

static int add_controls(struct stand_in *s)
{
	static const struct v4l2_ctrl_ops gain_ops = { .s_ctrl = set_gain };
	char *list = word(s->chip->line, "controls");

	v4l2_ctrl_handler_init(&s->controls, 8);
	for (char *item; (item = strsep(&list, ","));) {
		u32 id = simple_strtoul(strsep(&item, ":"), NULL, 0);
		s64 value = simple_strtoull(item, NULL, 0);

		v4l2_ctrl_new_std(&s->controls, NULL, id, value, value, 1, value);
	}
	if (number(s->chip->line, "gain_at", 0))
		v4l2_ctrl_new_std(&s->controls, &gain_ops, V4L2_CID_GAIN, 0, 255, 1, 0);
	s->subdev.ctrl_handler = &s->controls;
	return s->controls.error;
}

static int probe(struct i2c_client *client)
{
	static const struct v4l2_subdev_core_ops core_ops = { .s_power = set_power };
	static const struct v4l2_subdev_pad_ops pad_ops = { .get_fmt = get_format, .set_fmt = get_format };
	static const struct v4l2_subdev_ops ops = { .core = &core_ops, .pad = &pad_ops };
	struct stand_in *s = kzalloc(sizeof(*s), GFP_KERNEL);

	s->chip = client->dev.platform_data;
	v4l2_i2c_subdev_init(&s->subdev, client, &ops);
	s->subdev.flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
	s->subdev.entity.function = MEDIA_ENT_F_CAM_SENSOR;
	s->pads[0].flags = s->pads[1].flags = MEDIA_PAD_FL_SOURCE;
	return add_controls(s) ?: media_entity_pads_init(&s->subdev.entity, number(s->chip->line, "embedded", 0) ? 2 : 1, s->pads) ?:
	       v4l2_async_register_subdev(&s->subdev);
}

static void remove(struct i2c_client *client)
{
	v4l2_async_unregister_subdev(i2c_get_clientdata(client));
}

int add_stand_in_driver(const char *client, const struct i2c_device_id *table)
{
	struct i2c_driver *driver = kzalloc(sizeof(*driver), GFP_KERNEL);

	*driver = (struct i2c_driver){ .driver.name = client, .id_table = table, .probe = probe, .remove = remove };
	return i2c_add_driver(driver);
}
