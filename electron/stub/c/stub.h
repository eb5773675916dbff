/*
 * Regscope's stub: a small program that makes system calls on a board for an engine on the desktop.
 * It knows nothing about chips. ../frames.ts and ../steps.ts implement the desktop's side of the
 * protocol. All numbers are little-endian.
 */
#pragma once
#include "linux.h"

enum {
	LANES = 8,
	FRAME_HEAD = 6,
	REQUEST_BYTES = 128 << 10,
	ARGUMENT_BYTES = 256 << 10,
	REPLY_BYTES = 512 << 10,
	/*
	 * Spare bytes after an ioctl's argument. The kernel may access them if the size in the
	 * ioctl number, or a count in the argument, is larger than the argument.
	 */
	ARGUMENT_MARGIN = 16 << 10,
	LIST_FILES = 4,
};

/* A cursor over received bytes. Taking more than remain returns 0 and sets `is_bad`. */
struct input {
	const u8 *at, *end;
	int is_bad;
};

/* A worker thread that runs one batch at a time. A hung driver blocks only its own lane. */
struct lane {
	int wake[2];
	volatile int is_busy, must_stop, is_over_budget;
	/*
	 * `progress` counts the steps and system calls that this thread has begun. `step` is the
	 * number of the running step, counted from 1, or 0 if the thread is idle.
	 */
	volatile u32 progress, step;
	u32 began_ms, budget_ms;
	struct input batch;

	/* The file that steps act on, and the files and lock to release after a list of steps. */
	int file, opened[LIST_FILES], opened_count, has_stream_lock;
	const u8 *last_data;
	u32 last_length;

	u8 *out;
	_Alignas(16) u8 stack[32 << 10];
	_Alignas(16) u8 argument[ARGUMENT_BYTES + ARGUMENT_MARGIN];
	u8 request[REQUEST_BYTES];
	u8 reply[FRAME_HEAD + REPLY_BYTES];
};

/* Defined in base.c. */
extern volatile int is_ending;
u32 take(struct input *in, int bytes);
const u8 *take_bytes(struct input *in, u32 length);
struct input take_part(struct input *in, u32 length);
const char *take_text(struct input *in);
u8 *put(u8 *at, u32 value, int bytes);
u8 *put_bytes(u8 *at, const void *bytes, u32 length);
u8 *put_text(u8 *at, const char *text);
int choose_time_calls(void);
u32 now_us(void);
u32 now_ms(void);
int wait_for(int file, int event, u32 timeout_us);
int take_signal(const unsigned long *signals);
int make_lock(int lock[2]);
int try_lock(const int lock[2], u32 timeout_us);
void unlock(const int lock[2]);

/* The declarations below belong to files.c. */
enum { ASK_READ, ASK_RESOLVE, ASK_ACCESS };
extern int first_free_file;
long open_file(const char *path, long flags);
void unlock_files(void);
void close_files(void);
long ask(struct lane *lane, int question, const char *path);
long read_waiting(struct lane *lane);
long survey(struct lane *lane, struct input *body);

/* The declarations below belong to ioctls.c. */
enum { ANY_SUCCESS = 0x7fff };
long ioctl_step(struct lane *lane, struct input *body, int *has_failed);
long ioctl_range_step(struct lane *lane, struct input *body, int *has_failed);

/* Defined in mappings.c. */
void unmap_all(void);
long map_step(const struct lane *lane, struct input *body);
long gather_step(struct lane *lane, struct input *body);
long load_step(struct lane *lane, struct input *body);

/* Defined in steps.c. */
extern int stream_lock[2];
extern u32 ending_since_ms;
u32 room(const struct lane *lane);
int is_whole(struct input steps);
void run_steps(struct lane *lane, struct input steps);

/* The declarations below belong to lanes.c. */
enum { PART, DONE, STATUS };
extern int output_lock[2];
void send_frame(u8 *frame, const u8 *end, int kind, int lane);
int start_batch(struct lane *lane);
extern struct lane lanes[LANES];
