// SPDX-License-Identifier: GPL-2.0
/*
 * A receiver's video node, which streams 10-bit frames: its sensor's with camera=1, and otherwise
 * flat ones of 30 a second. A frame waits for a buffer, and its timestamp is computed, so that a
 * slow guest never adds drops of its own.
 */
#include <linux/module.h>
#include <linux/unaligned.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-vmalloc.h>
#include "board.h"
#define CREATE_TRACE_POINTS
#include "board-events.h"

#define FRAME_NS 33333333
/* A longer frame is cut short, so that the registers are soon looked at again. */
#define LONGEST_FRAME_NS 1000000000ull
#define BITS 10
#define PIXEL_SHORT_LINE BIT(9)
#define TEGRA_CID_BYPASS_MODE (V4L2_CTRL_CLASS_CAMERA + 0x2000 + 100)
#define TEGRA_CID_OVERRIDE_ENABLE (TEGRA_CID_BYPASS_MODE + 1)

#define node_of(file) container_of(video_devdata(file), struct capture_node, video)

/* Counts the opens of all nodes, so that a test can see that there were none. */
static int opens;
module_param(opens, int, 0644);

/* Counts the cameras' frames, as /proc/interrupts does on a real board. */
static int camera_frames;
module_param(camera_frames, int, 0444);

/* The Bayer orders that a camera's node takes, since a flip may change its sensor's. */
static const struct { u32 fourcc, code; } orders[] = {
	{ V4L2_PIX_FMT_SRGGB10, MEDIA_BUS_FMT_SRGGB10_1X10 }, { V4L2_PIX_FMT_SGRBG10, MEDIA_BUS_FMT_SGRBG10_1X10 },
	{ V4L2_PIX_FMT_SGBRG10, MEDIA_BUS_FMT_SGBRG10_1X10 }, { V4L2_PIX_FMT_SBGGR10, MEDIA_BUS_FMT_SBGGR10_1X10 },
};

struct buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head link;
	/* What a camera last painted here. Painting every frame would take all of a slow guest's time. */
	struct exposure painted;
};

static void fit_format(struct capture_node *n, struct v4l2_pix_format *format)
{
	enum storage storage = n->receiver->storage;
	u32 width = clamp(ALIGN(format->width, 4), 16u, 4608u), height = clamp(format->height, 16u, 2592u);
	u32 packed = width * BITS / 8;
	u32 stride = storage == COMPACT ? ALIGN(packed, 256) : storage == MIPI ? ALIGN(packed, 16) : 2 * width;
	u32 fourcc = storage == MIPI ? V4L2_PIX_FMT_SRGGB10P : V4L2_PIX_FMT_SRGGB10;

	for (int at = 0; n->receiver->is_camera && at < ARRAY_SIZE(orders); at++)
		if (format->pixelformat == orders[at].fourcc)
			fourcc = format->pixelformat;
	*format = (struct v4l2_pix_format){
		.width = width, .height = height, .bytesperline = stride, .sizeimage = stride * height,
		.pixelformat = fourcc, .field = V4L2_FIELD_NONE, .colorspace = V4L2_COLORSPACE_RAW,
	};
}

/* Stores four pixels of one level, and returns how many bytes they take. */
static int store_four(u8 *to, enum storage storage, u64 level)
{
	/* A Jetson repeats a pixel's top bits below it. */
	u64 stored = storage == HIGH ? level << 6 | level >> 4 : level;

	if (storage == MIPI)
		put_unaligned_le64((level >> 2) * 0x01010101 | (level & 3) * 0x55 << 32, to);
	else if (storage == COMPACT)
		put_unaligned_le64(level | level << BITS | level << 2 * BITS | level << 3 * BITS, to);
	else
		put_unaligned_le64(stored * 0x0001000100010001, to);
	return storage == MIPI || storage == COMPACT ? 5 : 8;
}

static int buffer_init(struct vb2_buffer *vb)
{
	struct capture_node *n = vb2_get_drv_priv(vb->vb2_queue);
	u8 *rows = vb2_plane_vaddr(vb, 0), *at = rows;

	for (u32 x = 0; x < n->format.width; x += 4)
		at += store_four(at, n->receiver->storage, n->receiver->level);
	for (u32 y = 1; y < n->format.height; y++)
		memcpy(rows + y * n->format.bytesperline, rows, at - rows);
	return 0;
}

static struct buffer *take_buffer(struct capture_node *n)
{
	struct buffer *buffer;

	guard(spinlock)(&n->list_lock);
	buffer = list_first_entry_or_null(&n->queued, struct buffer, link);
	if (buffer)
		list_del(&buffer->link);
	return buffer;
}

static bool gets_frames(struct capture_node *n)
{
	return !n->receiver->has_faults && !n->was_reset && !(n->bypass && n->bypass->val) && all_linked_nodes_stream(n->receiver);
}

static void finish_frame(struct capture_node *n, struct buffer *buffer, bool is_whole)
{
	buffer->vb.field = V4L2_FIELD_NONE;
	vb2_set_plane_payload(&buffer->vb.vb2_buf, 0, n->format.sizeimage);
	vb2_buffer_done(&buffer->vb.vb2_buf, is_whole ? VB2_BUF_STATE_DONE : VB2_BUF_STATE_ERROR);
}

/* A frame of another size than the node's is marked as damaged. */
static void deliver_camera_frame(struct work_struct *work)
{
	struct capture_node *n = container_of(work, struct capture_node, next_frame.work);
	struct exposure e;
	bool is_sent = expose(n->sensor, &e);
	struct buffer *buffer = is_sent ? take_buffer(n) : NULL;

	schedule_delayed_work(&n->next_frame, nsecs_to_jiffies(is_sent ? min(e.frame_ns, LONGEST_FRAME_NS) : FRAME_NS) ?: 1);
	if (!buffer)
		return;
	if (memcmp(&buffer->painted, &e, sizeof(e)))
		paint(vb2_plane_vaddr(&buffer->vb.vb2_buf, 0), &n->format, &e);
	memcpy(&buffer->painted, &e, sizeof(e));
	camera_frames++;
	buffer->vb.sequence = n->frames++;
	buffer->vb.vb2_buf.timestamp = n->time_ns += e.frame_ns;
	finish_frame(n, buffer, e.width == n->format.width && e.height == n->format.height);
}

static void deliver_frame(struct work_struct *work)
{
	struct capture_node *n = container_of(work, struct capture_node, next_frame.work);
	struct receiver *r = n->receiver;
	struct buffer *buffer = gets_frames(n) ? take_buffer(n) : NULL;

	schedule_delayed_work(&n->next_frame, nsecs_to_jiffies(FRAME_NS));
	if (r->has_faults)
		trace_rtcpu_vinotify_error(PIXEL_SHORT_LINE);
	if (!buffer)
		return;
	if (r->misses && n->frames % r->misses == r->misses - 1)
		n->frames++;
	buffer->vb.sequence = r->is_tegra ? n->filled++ : n->frames;
	buffer->vb.vb2_buf.timestamp = (u64)++n->frames * FRAME_NS;
	finish_frame(n, buffer, true);
}

static int queue_setup(struct vb2_queue *queue, unsigned int *count, unsigned int *planes, unsigned int sizes[], struct device *unused[])
{
	*planes = 1;
	sizes[0] = ((struct capture_node *)vb2_get_drv_priv(queue))->format.sizeimage;
	return 0;
}

static void buffer_queue(struct vb2_buffer *vb)
{
	struct capture_node *n = vb2_get_drv_priv(vb->vb2_queue);

	guard(spinlock)(&n->list_lock);
	list_add_tail(&container_of(vb, struct buffer, vb.vb2_buf)->link, &n->queued);
}

static void return_buffers(struct capture_node *n, enum vb2_buffer_state state)
{
	for (struct buffer *buffer; (buffer = take_buffer(n));)
		vb2_buffer_done(&buffer->vb.vb2_buf, state);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct capture_node *n = vb2_get_drv_priv(queue);
	struct receiver *r = n->receiver;
	int err = 0;

	if (r->csi2)
		err = media_pad_remote_pad_first(&n->pad) ? media_pipeline_start(&n->pad, &r->pipeline) : -EINVAL;
	if (r->is_camera)
		err = v4l2_subdev_call(n->sensor->subdev, video, s_stream, 1);
	if (err) {
		return_buffers(n, VB2_BUF_STATE_QUEUED);
		return err;
	}
	n->frames = n->filled = n->was_reset = 0;
	n->is_streaming = true;
	if (n->override && n->override->val)
		v4l2_ctrl_handler_setup(n->sensor->subdev->ctrl_handler);
	schedule_delayed_work(&n->next_frame, 1);
	return 0;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct capture_node *n = vb2_get_drv_priv(queue);

	cancel_delayed_work_sync(&n->next_frame);
	n->is_streaming = false;
	if (n->receiver->is_camera)
		v4l2_subdev_call(n->sensor->subdev, video, s_stream, 0);
	if (n->receiver->csi2)
		media_pipeline_stop(&n->pad);
	return_buffers(n, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.queue_setup = queue_setup, .buf_init = buffer_init, .buf_queue = buffer_queue,
	.start_streaming = start_streaming, .stop_streaming = stop_streaming,
	.wait_prepare = vb2_ops_wait_prepare, .wait_finish = vb2_ops_wait_finish,
};

static int querycap(struct file *file, void *fh, struct v4l2_capability *cap)
{
	strscpy(cap->driver, node_of(file)->receiver->driver.driver.name);
	strscpy(cap->card, node_of(file)->video.name);
	return 0;
}

static int list_camera_format(struct v4l2_fmtdesc *entry)
{
	for (int at = 0, listed = 0; at < ARRAY_SIZE(orders); at++) {
		entry->pixelformat = orders[at].fourcc;
		if ((!entry->mbus_code || entry->mbus_code == orders[at].code) && listed++ == entry->index)
			return 0;
	}
	return -EINVAL;
}

static int list_format(struct file *file, void *fh, struct v4l2_fmtdesc *entry)
{
	if (node_of(file)->receiver->is_camera)
		return list_camera_format(entry);
	entry->pixelformat = node_of(file)->format.pixelformat;
	return entry->index || (entry->mbus_code && entry->mbus_code != MEDIA_BUS_FMT_SRGGB10_1X10) ? -EINVAL : 0;
}

static int get_format(struct file *file, void *fh, struct v4l2_format *format)
{
	format->fmt.pix = node_of(file)->format;
	return 0;
}

static int try_format(struct file *file, void *fh, struct v4l2_format *format)
{
	fit_format(node_of(file), &format->fmt.pix);
	return 0;
}

static int set_format(struct file *file, void *fh, struct v4l2_format *format)
{
	if (vb2_is_busy(&node_of(file)->queue))
		return -EBUSY;
	try_format(file, fh, format);
	node_of(file)->format = format->fmt.pix;
	return 0;
}

static const struct v4l2_ioctl_ops ioctls = {
	.vidioc_querycap = querycap, .vidioc_enum_fmt_vid_cap = list_format, .vidioc_g_fmt_vid_cap = get_format,
	.vidioc_try_fmt_vid_cap = try_format, .vidioc_s_fmt_vid_cap = set_format,
	.vidioc_reqbufs = vb2_ioctl_reqbufs, .vidioc_querybuf = vb2_ioctl_querybuf, .vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf, .vidioc_streamon = vb2_ioctl_streamon, .vidioc_streamoff = vb2_ioctl_streamoff,
};

static int node_open(struct file *file)
{
	struct capture_node *n = node_of(file);

	opens++;
	/* As rkcif_fh_open() does: the first open powers the sensor, and each one resets the receiver. */
	if (!n->receiver->opens++ && n->receiver->resets && n->sensor)
		v4l2_subdev_call(n->sensor->subdev, core, s_power, 1);
	n->was_reset = n->receiver->resets;
	return v4l2_fh_open(file);
}

static int node_release(struct file *file)
{
	node_of(file)->receiver->opens--;
	return vb2_fop_release(file);
}

static const struct v4l2_file_operations fops = {
	.owner = THIS_MODULE, .open = node_open, .release = node_release, .unlocked_ioctl = video_ioctl2,
	.mmap = vb2_fop_mmap, .poll = vb2_fop_poll,
};

/* A Raspberry Pi 5's image node refuses another size or bus code than its own. */
static int validate_link(struct media_link *link)
{
	struct capture_node *n = container_of(link->sink, struct capture_node, pad);
	struct v4l2_subdev_format sent = { .which = V4L2_SUBDEV_FORMAT_ACTIVE, .pad = link->source->index };

	/* v4l2_subdev_link_validate() also calls this for a link that starts at a node, where `n` is invalid. */
	if (!is_media_entity_v4l2_video_device(link->sink->entity) || !(n->video.device_caps & V4L2_CAP_VIDEO_CAPTURE))
		return 0;
	v4l2_subdev_call_state_active(media_entity_to_v4l2_subdev(link->source->entity), pad, get_fmt, &sent);
	if (sent.format.width != n->format.width || sent.format.height != n->format.height)
		return -EINVAL;
	return sent.format.code == MEDIA_BUS_FMT_SRGGB10_1X10 ? 0 : -EINVAL;
}

static struct v4l2_ctrl *add_tegra_switch(struct capture_node *n, u32 id, const char *name)
{
	static const s64 off_and_on[] = { 0, 1 };
	struct v4l2_ctrl_config config = {
		.id = id, .name = name, .type = V4L2_CTRL_TYPE_INTEGER_MENU, .max = 1, .qmenu_int = off_and_on,
	};

	return v4l2_ctrl_new_custom(&n->controls, &config, NULL);
}

int add_node(struct receiver *r, const char *name, int number, u32 caps)
{
	static const struct media_entity_operations entity_ops = { .link_validate = validate_link };
	struct capture_node *n = &r->nodes[r->node_count++];
	bool is_output = caps & V4L2_CAP_META_OUTPUT;

	n->receiver = r;
	mutex_init(&n->lock);
	spin_lock_init(&n->list_lock);
	INIT_LIST_HEAD(&n->queued);
	INIT_DELAYED_WORK(&n->next_frame, r->is_camera ? deliver_camera_frame : deliver_frame);
	n->format = (struct v4l2_pix_format){ .width = 640, .height = 480 };
	fit_format(n, &n->format);
	n->queue = (struct vb2_queue){
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .io_modes = VB2_MMAP, .drv_priv = n, .ops = &queue_ops,
		.mem_ops = &vb2_vmalloc_memops, .buf_struct_size = sizeof(struct buffer), .lock = &n->lock,
		.timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC,
	};
	n->video = (struct video_device){
		.v4l2_dev = &r->v4l2, .fops = &fops, .ioctl_ops = &ioctls, .queue = &n->queue, .lock = &n->lock,
		.release = video_device_release_empty, .device_caps = caps | V4L2_CAP_STREAMING,
		.vfl_dir = is_output ? VFL_DIR_TX : VFL_DIR_RX, .entity.ops = &entity_ops,
	};
	strscpy(n->video.name, name);
	if (r->is_tegra) {
		v4l2_ctrl_handler_init(&n->controls, 2);
		n->bypass = add_tegra_switch(n, TEGRA_CID_BYPASS_MODE, "Bypass Mode");
		n->override = add_tegra_switch(n, TEGRA_CID_OVERRIDE_ENABLE, "Override Enable");
		n->video.ctrl_handler = &n->controls;
	}
	n->pad.flags = is_output ? MEDIA_PAD_FL_SOURCE : MEDIA_PAD_FL_SINK;
	return vb2_queue_init(&n->queue) ?: media_entity_pads_init(&n->video.entity, 1, &n->pad) ?:
	       video_register_device(&n->video, VFL_TYPE_VIDEO, number);
}
