// SPDX-License-Identifier: GPL-2.0
/*
 * Builds realistic boards: sensors on the SoC's buses, and receivers that find them through
 * v4l2-async. Each line written to /sys/kernel/debug/board does one thing:
 *
 *   receiver node=N driver=NAME ...            video nodes for the chips after it; see board-receiver.c
 *   chip bus=N addr=N client=NAME ...          a chip on a bus of its own; see board-chip.c
 *   tree bus=N                                 the device tree's bus, after the chips on its channels
 *   device node=PATH                           a platform device for that node of the device tree
 *   hang bus=N [at=OFFSET]                     makes reads there hang; no "at" releases them
 *   hold bus=N [at=OFFSET|unbind=1|format=1]   blocks a write there, an unbind, or setting a format
 *                                              on a Pi 5's receiver; no argument releases it
 *   stall bus=N ms=N                           makes every transfer time out for that long
 *   slow bus=N us=N                            makes every transfer take that long
 *   stream bus=N                               makes the driver stream, or else set its controls
 *
 * Reading the file gives "BUS transfers COUNT", and "BUS OFFSET VALUE" for each byte last written.
 * /sys/kernel/debug/board_log has "BUS w|r BYTES" for each message that a chip acknowledged.
 * The module parameter is_holding says whether such a call is being held.
 * In a value, "~" stands for a space.
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of_platform.h>
#include "board.h"

static LIST_HEAD(chips);
static struct receiver *last_receiver;

static char log[1 << 20];
static struct debugfs_blob_wrapper logged = { .data = log };

#define note(...) (logged.size += scnprintf(log + logged.size, sizeof(log) - logged.size, __VA_ARGS__))

void log_message(const struct chip *c, const struct i2c_msg *m)
{
	note("%d %c ", c->bus.nr, m->flags & I2C_M_RD ? 'r' : 'w');
	for (int i = 0; i < m->len; i++)
		note("%02x", m->buf[i]);
	note("\n");
}

char *word(const char *line, const char *key)
{
	char *pattern __free(kfree) = kasprintf(GFP_KERNEL, " %s=", key);
	const char *start = strstr(line, pattern);

	if (!start)
		return NULL;
	start += strlen(pattern);
	return strreplace(kstrndup(start, strcspn(start, " \n"), GFP_KERNEL), '~', ' ');
}

u64 number(const char *line, const char *key, u64 fallback)
{
	char *text __free(kfree) = word(line, key);

	return text ? simple_strtoull(text, NULL, 0) : fallback;
}

static struct chip *chip_of(const char *line)
{
	struct chip *c;

	list_for_each_entry(c, &chips, link)
		if (c->bus.nr == number(line, "bus", 0))
			return c;
	return NULL;
}

static int stream(struct chip *c)
{
	/* The oldest drivers do not use v4l2-async, so get their sub-device from the client. */
	struct v4l2_subdev *subdev = c->subdev ?: i2c_get_clientdata(c->client);

	if (!subdev)
		return -ENODEV;
	v4l2_subdev_call(subdev, core, s_power, 1);
	if (v4l2_subdev_has_op(subdev, video, s_stream))
		return v4l2_subdev_call(subdev, video, s_stream, 1);
	return v4l2_ctrl_handler_setup(subdev->ctrl_handler);
}

static int obey(const char *line)
{
	struct chip *c = chip_of(line);

	if (strstarts(line, "stream "))
		return c ? min(stream(c), 0) : -ENOENT;
	if (strstarts(line, "hang ") && c) {
		WRITE_ONCE(c->hangs_at, number(line, "at", -1));
		return 0;
	}
	if (strstarts(line, "hold ") && c) {
		WRITE_ONCE(c->holds_at, number(line, "unbind", 0) ? UNBIND :
					number(line, "format", 0) ? SET_FORMAT : number(line, "at", -1));
		return 0;
	}
	if (strstarts(line, "stall ") && c) {
		WRITE_ONCE(c->stalls_until, jiffies + msecs_to_jiffies(number(line, "ms", 0)));
		return 0;
	}
	if (strstarts(line, "slow ") && c) {
		c->transfer_us = number(line, "us", 0);
		return 0;
	}
	if (strstarts(line, "tree "))
		return add_tree_bus(line);
	if (strstarts(line, "device "))
		return of_platform_device_create(tree_node(word(line, "node")), NULL, NULL) ? 0 : -ENODEV;
	if (strstarts(line, "receiver ")) {
		last_receiver = add_receiver(line);
		return PTR_ERR_OR_ZERO(last_receiver);
	}
	c = add_chip(line, last_receiver);
	if (!IS_ERR(c))
		list_add_tail(&c->link, &chips);
	return PTR_ERR_OR_ZERO(c);
}

static ssize_t board_write(struct file *file, const char __user *text, size_t length, loff_t *at)
{
	char *line __free(kfree) = memdup_user_nul(text, length);

	return IS_ERR(line) ? PTR_ERR(line) : obey(line) ?: length;
}

static int board_show(struct seq_file *file, void *unused)
{
	struct chip *c;

	list_for_each_entry(c, &chips, link)
		list_writes(file, c);
	return 0;
}
DEFINE_SHOW_STORE_ATTRIBUTE(board);

static int __init board_init(void)
{
	debugfs_create_file("board", 0600, NULL, NULL, &board_fops);
	debugfs_create_blob("board_log", 0400, NULL, &logged);
	return 0;
}
module_init(board_init);
MODULE_DESCRIPTION("Boards without hardware, for tests with many real sensor drivers");
MODULE_IMPORT_NS(I2C_ATR);
MODULE_LICENSE("GPL");
