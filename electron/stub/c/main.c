/*
 * The stub's main thread. Receives protocol frames from the desktop, and cleans up when the link
 * ends. Until then only worker threads call drivers, so that a hung driver cannot block this one.
 */
#include "stub.h"

enum { RUN, STOP, PING, AT_END, END };
enum { EXIT_DONE = 0, EXIT_FAULT = 70 };

enum {
	BUSY_CHECK_US = 10000,
	IDLE_CHECK_US = 250000,
	/* How long to wait at exit for busy worker threads, before cleaning up without them. */
	TIMEOUT_MS = 3000,
};

/* The signal mask of SIGHUP, SIGINT, SIGQUIT, SIGPIPE and SIGTERM, the same on all processors. */
static const unsigned long ending_signals[4] = { 1 << 0 | 1 << 1 | 1 << 2 | 1 << 12 | 1 << 14 };

/* Separate worker state for the cleanup steps at exit, since every worker thread may be hung. */
static struct lane last_lane;
static u32 silence_limit_ms = 20000, heard_ms;

static int is_any_busy(void)
{
	for (int index = 0; index < LANES; index++) {
		if (lanes[index].is_busy)
			return 1;
	}
	return 0;
}

static void end(int status)
{
	u32 start = now_ms();

	is_ending = 1;
	for (int index = 0; index < LANES; index++)
		lanes[index].must_stop = 1;
	while (is_any_busy() && now_ms() - start < TIMEOUT_MS)
		wait_for(-1, 0, BUSY_CHECK_US);
	/* Release our own flocks, which the cleanup steps would mistake for another program's. */
	unlock_files();
	ending_since_ms = now_ms();
	last_lane.out = last_lane.reply;
	run_steps(&last_lane, last_lane.batch);
	if (!is_any_busy())
		sys(exit_group, status, 0, 0, 0);
	for (int file = 0; file < 3; file++)
		sys(close, file, 0, 0, 0);
	unmap_all();
	close_files();
	while (is_any_busy())
		wait_for(-1, 0, IDLE_CHECK_US);
	sys(exit_group, EXIT_DONE, 0, 0, 0);
}

/*
 * Exits on a signal or if the desktop has been silent too long, and flags worker threads that are
 * over their time budget. Returns the time until the next check, in microseconds.
 */
static u32 tend(void)
{
	u32 now = now_ms(), next_us = IDLE_CHECK_US;

	if (is_ending || now - heard_ms > silence_limit_ms)
		end(EXIT_DONE);
	if (take_signal(ending_signals))
		end(EXIT_DONE);
	for (struct lane *lane = lanes; lane < lanes + LANES; lane++) {
		if (!lane->is_busy || !lane->budget_ms || lane->is_over_budget)
			continue;
		lane->is_over_budget = now - lane->began_ms >= lane->budget_ms;
		next_us = BUSY_CHECK_US;
	}
	return next_us;
}

static struct input receive(u8 *to, u32 length, u32 capacity)
{
	if (length > capacity)
		end(EXIT_FAULT);
	for (u32 filled = 0; filled < length;) {
		long count;

		if (!wait_for(0, POLLIN, tend()))
			continue;
		count = sys(read, 0, to + filled, length - filled, 0);
		if (count == -EAGAIN || count == -EINTR)
			continue;
		if (count <= 0)
			end(EXIT_DONE);
		filled += count;
		heard_ms = now_ms();
	}
	return (struct input){ to, to + length, 0 };
}

/*
 * Answers a ping: u32 time in ms, then each worker thread's u32 progress and u32 step. Sends
 * nothing if the output is busy, since that traffic already shows that the stub is alive.
 */
static void send_status(void)
{
	u8 frame[FRAME_HEAD + 4 + 8 * LANES], *at = put(frame + FRAME_HEAD, now_ms(), 4);

	for (int index = 0; index < LANES; index++)
		at = put(put(at, lanes[index].progress, 4), lanes[index].step, 4);
	if (!try_lock(output_lock, 0))
		return;
	if (wait_for(1, POLLOUT, 0))
		send_frame(frame, at, STATUS, 0);
	unlock(output_lock);
}

/*
 * Stores the cleanup steps to run at exit. The body is a u32 silence timeout in ms, then the steps.
 * If the frame is cut short, the previous steps stay in force.
 */
static void take_last_steps(u32 length)
{
	struct input body = receive(last_lane.argument, length, REQUEST_BYTES);
	u32 limit = take(&body, 4);

	if (!is_whole(body))
		end(EXIT_FAULT);
	silence_limit_ms = limit;
	last_lane.batch.at = last_lane.request;
	last_lane.batch.end = put_bytes(last_lane.request, body.at, body.end - body.at);
}

static void obey(u32 length, u32 kind, struct lane *lane)
{
	if (kind == RUN && !lane->is_busy) {
		lane->batch = receive(lane->request, length, REQUEST_BYTES);
		if (!start_batch(lane))
			end(EXIT_FAULT);
	} else if (kind == AT_END) {
		take_last_steps(length);
	} else if (kind == STOP && !length) {
		lane->must_stop = 1;
	} else if (kind == PING && !length) {
		send_status();
	} else {
		end(kind == END ? EXIT_DONE : EXIT_FAULT);
	}
}

static int make_locks(void)
{
	int is_made = 1;

	for (int index = 0; index < LANES; index++)
		is_made &= make_lock(lanes[index].wake);
	if (!is_made || !make_lock(stream_lock) || !make_lock(output_lock))
		return 0;
	unlock(stream_lock);
	unlock(output_lock);
	first_free_file = output_lock[1] + 1;
	return 1;
}

__attribute__((used)) void serve(void)
{
	static const char greeting[] = "\nregscope:ready " PROCESSOR "\n";

	sys(rt_sigprocmask, SIG_BLOCK, ending_signals, 0, SIGSET_BYTES);
	if (!choose_time_calls() || !make_locks())
		sys(exit_group, EXIT_FAULT, 0, 0, 0);
	sys(write, 1, greeting, sizeof(greeting) - 1, 0);
	for (heard_ms = now_ms();;) {
		u8 bytes[FRAME_HEAD];
		struct input head = receive(bytes, FRAME_HEAD, FRAME_HEAD);
		u32 length = take(&head, 4), kind = take(&head, 1), lane = take(&head, 1);

		if (lane >= LANES)
			end(EXIT_FAULT);
		obey(length, kind, &lanes[lane]);
	}
}
