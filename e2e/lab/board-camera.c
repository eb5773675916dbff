// SPDX-License-Identifier: GPL-2.0
/*
 * The picture and the frame rate of a simulated sensor, computed from its registers, for a receiver
 * with camera=1. The registers' meanings are those in imx219.c and imx290.c. A "chip" line's keys:
 *
 *   stops_at, stops   the offset and the mask of planted bits that stop the frames while set
 *
 * The scene has four flat quarters, so that each flip shows. Its red is brighter than its
 * blue, so that a wrong Bayer order shows too.
 */
#include <linux/math64.h>
#include <linux/unaligned.h>
#include "board.h"

#define WHITE 1023
#define UNITY 256
/* At this exposure in lines and no gain, a pixel has the scene's own value. */
#define NOMINAL_LINES 1000

/* The scene's green at the top left, top right, bottom left and bottom right. */
static const u32 quarters[4] = { 400, 200, 100, 50 };
/* Red, the two greens and blue, in quarters of the scene's green. */
static const u32 colours[4] = { 3, 4, 4, 2 };

struct sensor_model {
	const char *client;
	void (*read)(const u8 *mem, struct exposure *e);
	/* The register that gives the number of lanes less one, and the one that leaves standby. */
	u32 lanes_at, standby_at;
};

static void read_imx219(const u8 *mem, struct exposure *e)
{
	u64 divider = (u64)256 * mem[0x304] * mem[0x303] * mem[0x301];
	u64 clock = (u64)get_unaligned_be16(mem + 0x12a) * 1000000 * get_unaligned_be16(mem + 0x306);
	u32 lines = get_unaligned_be16(mem + 0x160);

	e->is_running = mem[0x100] & 1;
	e->width = get_unaligned_be16(mem + 0x16c);
	e->height = get_unaligned_be16(mem + 0x16e);
	/* The sensor reads two pixels with each clock. */
	e->pixel_rate = divider ? div64_u64(2 * clock, divider) : 0;
	e->frame_pixels = (u64)get_unaligned_be16(mem + 0x162) * lines;
	e->lines = min_t(u32, get_unaligned_be16(mem + 0x15a), lines);
	e->gain = (get_unaligned_be16(mem + 0x158) & 0xfff) * 256 / (256 - mem[0x157]);
	e->flips = e->bayer_shift = mem[0x172] & 3;
}

static void read_imx290(const u8 *mem, struct exposure *e)
{
	u32 lines = get_unaligned_le24(mem + 0x3018) & 0x3ffff, shutter = get_unaligned_le24(mem + 0x3020) & 0x3ffff;
	u64 gain = UNITY << 16;

	e->is_running = !((mem[0x3000] | mem[0x3002]) & 1);
	e->width = get_unaligned_le16(mem + 0x3472);
	e->height = get_unaligned_le16(mem + 0x3418);
	e->pixel_rate = 148500000;
	e->frame_pixels = (u64)get_unaligned_le16(mem + 0x301c) * lines;
	e->lines = shutter < lines ? lines - shutter - 1 : 0;
	/* Each step is 0.3 dB. */
	for (int step = 0; step < mem[0x3014]; step++)
		gain = div_u64(gain * 103514, 100000);
	e->gain = gain >> 16;
	/* VREVERSE is bit 0 and HREVERSE bit 1. The Bayer order stays as it is. */
	e->flips = (mem[0x3007] & 2) >> 1 | (mem[0x3007] & 1) << 1;
}

static const struct sensor_model models[] = {
	{ "imx219", read_imx219, .lanes_at = 0x114, .standby_at = 0x100 },
	{ "planted", read_imx219, .lanes_at = 0x114, .standby_at = 0x100 },
	{ "imx290lqr", read_imx290, .lanes_at = 0x3443, .standby_at = 0x3000 },
};

void add_camera(struct chip *c, const char *client)
{
	for (int at = 0; at < ARRAY_SIZE(models); at++)
		if (!strcmp(client, models[at].client))
			c->model = &models[at];
	c->wired_lanes = number(c->line, "lanes", 2);
	c->stops_at = number(c->line, "stops_at", 0);
	c->stops = number(c->line, "stops", 0);
}

/* A sensor takes its number of lanes only when it enters or leaves standby. */
void note_camera_write(struct chip *c, u32 offset, u8 earlier)
{
	if (c->model && offset == c->model->standby_at && (c->mem[offset] ^ earlier) & 1)
		c->lanes = (c->mem[c->model->lanes_at] & 3) + 1;
}

/* Returns false if the sensor sends nothing that the receiver could take for a frame. */
bool expose(const struct chip *c, struct exposure *e)
{
	memset(e, 0, sizeof(*e));
	if (!c || !c->model)
		return false;
	c->model->read(c->mem, e);
	if (!e->is_running || !e->pixel_rate || !e->frame_pixels)
		return false;
	e->frame_ns = mul_u64_u64_div_u64(e->frame_pixels, NSEC_PER_SEC, e->pixel_rate);
	return c->lanes == c->wired_lanes && !(c->mem[c->stops_at] & c->stops);
}

/* Fills a frame of 16-bit words. Each half has only two kinds of row, which are then copied. */
void paint(u8 *frame, const struct v4l2_pix_format *format, const struct exposure *e)
{
	for (u32 y = 0; y < format->height; y++) {
		u32 half = format->height / 2, is_lower = y >= half;
		u16 *row = (u16 *)(frame + y * format->bytesperline);

		if (y - is_lower * half >= 2) {
			memcpy(row, (u8 *)row - 2 * format->bytesperline, 2 * format->width);
			continue;
		}
		for (u32 x = 0; x < format->width; x++) {
			u32 quarter = (2 * is_lower + (x >= format->width / 2)) ^ e->flips;
			u32 colour = (2 * (y & 1) + (x & 1)) ^ e->bayer_shift;
			u64 light = (u64)quarters[quarter] * colours[colour] * e->lines * e->gain;

			row[x] = min_t(u64, div_u64(light, 4 * NOMINAL_LINES * UNITY), WHITE);
		}
	}
}
