/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated board, built from lines of text. board.c describes their syntax. */
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/seq_file.h>
#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/videobuf2-v4l2.h>

#define CHIP_BYTES 0x20000
#define MAX_NODES 8
/* The Raspberry Pi kernel's own bus code for a sensor's embedded data. */
#define BUS_CODE_SENSOR_DATA 0x7002

/* How a receiver stores 10-bit pixels. Only MIPI has a FourCC of its own. */
enum storage { WORDS, HIGH, COMPACT, MIPI };

/* What a sensor's registers say of its next frame. */
struct exposure {
	u64 pixel_rate, frame_pixels, frame_ns;
	u32 width, height, lines;
	u32 gain; /* 256 is unity */
	u8 flips, bayer_shift; /* bit 0 is horizontal, and bit 1 vertical */
	bool is_running;
};

struct capture_node {
	struct video_device video;
	struct media_pad pad;
	struct receiver *receiver;
	struct chip *sensor;
	struct mutex lock;
	struct vb2_queue queue;
	struct v4l2_pix_format format;
	struct v4l2_ctrl_handler controls;
	struct v4l2_ctrl *bypass, *override;
	spinlock_t list_lock;
	struct list_head queued;
	struct delayed_work next_frame;
	u32 frames, filled;
	u64 time_ns;
	bool is_streaming, was_reset;
};

struct receiver {
	struct platform_driver driver;
	struct platform_device_id ids[2];
	struct media_device media;
	struct media_file_operations old_ioctls;
	struct media_pipeline pipeline;
	struct v4l2_device v4l2;
	struct capture_node nodes[MAX_NODES];
	int node_count, opens;
	/* The keys of its line, as board-receiver.c describes them. */
	enum storage storage;
	u32 level, misses;
	bool resets, is_tegra, is_old, is_camera, has_faults;
	/* Set on a Raspberry Pi 5, whose sensor feeds this and not a node. */
	struct v4l2_subdev *csi2;
};

struct chip {
	struct list_head link;
	struct i2c_adapter bus;
	struct gpio_chip pins;
	struct v4l2_async_notifier notifier;
	struct i2c_client *client;
	struct v4l2_subdev *subdev;
	struct receiver *receiver;
	struct capture_node *node;
	const char *line, *subdev_name;
	u8 addr, addr_bytes, word_bytes;
	int selector; /* negative for a chip without pages */
	u8 page_mask, page;
	int hangs_at; /* a read from this offset blocks until the field changes */
	int holds_at; /* a write here blocks after taking effect; UNBIND and SET_FORMAT block those calls */
	unsigned long stalls_until;
	u32 transfer_us;
	bool has_maps, needs_open_node, needs_stream, cut_off, is_supplied;
	u32 clears_at;
	u8 clears;
	u32 cursor;
	/* Set for a sensor that board-camera.c knows. */
	const struct sensor_model *model;
	u32 stops_at;
	u8 stops, lanes, wired_lanes;
	u8 mem[CHIP_BYTES], written[CHIP_BYTES];
	DECLARE_BITMAP(was_written, CHIP_BYTES);
	unsigned long transfers;
};

/* Returns a newly allocated copy of the VALUE in a line's KEY=VALUE, or NULL if there is none. */
char *word(const char *line, const char *key);
u64 number(const char *line, const char *key, u64 fallback);

struct receiver *add_receiver(const char *line);
int await_subdev(struct chip *c, struct i2c_adapter *bus, u8 addr, struct device_node *node);
int add_node(struct receiver *r, const char *name, int number, u32 caps);
int add_pi5(struct receiver *r, int first_number);
bool all_linked_nodes_stream(struct receiver *r);
struct chip *add_chip(const char *line, struct receiver *receiver);
void add_camera(struct chip *c, const char *client);
void note_camera_write(struct chip *c, u32 offset, u8 earlier);
bool expose(const struct chip *c, struct exposure *e);
void paint(u8 *frame, const struct v4l2_pix_format *format, const struct exposure *e);
int add_stand_in_driver(const char *client, const struct i2c_device_id *table);
int add_planted_driver(const struct i2c_device_id *table);
bool is_powered(const struct chip *c);
enum { UNBIND = -2, SET_FORMAT = -3 };
void hold_if_at(struct chip *c, int offset);
int chip_transfer(struct i2c_adapter *bus, struct i2c_msg *msgs, int count);
u32 bus_functions(struct i2c_adapter *bus);
struct device_node *tree_node(const char *path);
void put_on_channel(struct chip *c, int channel);
int add_tree_bus(const char *line);
void list_writes(struct seq_file *file, struct chip *c);
void log_message(const struct chip *c, const struct i2c_msg *m);
