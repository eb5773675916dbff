/*
 * Runs steps. A batch holds several call lists, and each list runs until one of its steps fails.
 *   a step:     u8 operation, u8 flags, u16 length, its body
 *   an outcome: u16 index of the step, s16 result, u32 length, its data
 * A step that did not run has no outcome. The steps and their flags are described in
 * ../../hardware/system/steps.ts.
 */
#include "stub.h"

enum {
	OPEN, USE, CLOSE, IOCTL, IOCTL_RANGE, IOCTL_NUMBER, EXPECT, ASK, SURVEY, WRITE, FLOCK, LOCK_STREAM, SLEEP, FAIL,
	FOLDER, READ, MAP, GATHER, AWAIT, IOCTL_AGAIN, LOCK, CLOSE_ALL, MOUNT_TRACEFS, SKIP_TO_END, LOAD,
};
/* Added to the open mode of an OPEN step to request O_NONBLOCK. */
enum { WITHOUT_WAITING = 4 };

enum {
	BEGINS_LIST = 1,
	/*
	 * A list of steps that is asked to stop may end before a step with this flag, and at no
	 * other point.
	 */
	MAY_STOP = 2,
	MAY_FAIL = 4,
	/*
	 * Marks a step that makes a temporary change. Once it has been tried, the next group of
	 * UNDOES steps runs even after a failure or a request to stop.
	 */
	CHANGES = 8,
	UNDOES = 16,
	ALWAYS = 32,
	RETRIES = 64,
};

enum { OUTCOME_HEAD = 8, LOCK_RETRY_US = 1000, LOCK_TIMEOUT_MS = 3000, STREAM_CHECK_US = 100000 };

/* The interval between retries of a cleanup step, and the time limit for all of them together. */
enum { RETRY_US = 100000, RETRY_TIMEOUT_MS = 10000 };

/*
 * Bytes of the reply reserved for the outcome headers of steps that must run even when it is full.
 */
enum { REPLY_RESERVE = 1024 };

int stream_lock[2];
u32 ending_since_ms;

static u32 space(const struct lane *lane)
{
	return lane->reply + sizeof(lane->reply) - lane->out;
}

u32 room(const struct lane *lane)
{
	return space(lane) > REPLY_RESERVE ? space(lane) - REPLY_RESERVE : 0;
}

int is_whole(struct input steps)
{
	while (steps.at < steps.end && !steps.is_bad) {
		take(&steps, 2);
		take_bytes(&steps, take(&steps, 2));
	}
	return !steps.is_bad;
}

/* Opens the file that later steps use. Body: u8 open mode, u8 keep open after the list, path. */
static long open_step(struct lane *lane, struct input *body)
{
	u32 access = take(body, 1), is_kept = take(body, 1);
	const char *path = take_text(body);

	if (body->is_bad || (access & ~WITHOUT_WAITING) > O_RDWR || lane->opened_count == LIST_FILES)
		return -EINVAL;
	lane->file = open_file(path, access & WITHOUT_WAITING ? access - WITHOUT_WAITING + O_NONBLOCK : access);
	/*
	 * Note the file for closing after these steps, unless the desktop keeps it open. If the
	 * open hung and the desktop gave up on it, the desktop will never close it.
	 */
	if (lane->file >= 0 && (!is_kept || lane->must_stop))
		lane->opened[lane->opened_count++] = lane->file;
	return lane->file;
}

/* Checks how the previous step's data begins. Body: a mask, then as many expected bytes. */
static long expect_step(const struct lane *lane, const struct input *body)
{
	u32 length = (body->end - body->at) / 2;

	if (length > lane->last_length)
		return -ERANGE;
	for (u32 at = 0; at < length; at++) {
		if ((lane->last_data[at] ^ body->at[length + at]) & body->at[at])
			return -ERANGE;
	}
	return 0;
}

/*
 * Retries flock until a timeout. Each try advances `lane->progress`, so that the desktop does not
 * mistake the wait for a hung driver.
 */
static long wait_for_flock(struct lane *lane, int file, int kind, u32 since_ms, u32 timeout_ms)
{
	for (;; lane->progress++, wait_for(-1, 0, LOCK_RETRY_US)) {
		long result = sys(flock, file, kind | LOCK_NB, 0, 0);

		if (result != -EAGAIN || lane->must_stop || now_ms() - since_ms >= timeout_ms)
			return result;
	}
}

/* Takes a flock on the thread's current file. Body: u8 flock operation, u16 timeout in ms. */
static long flock_step(struct lane *lane, struct input *body)
{
	u32 kind = take(body, 1), timeout_ms = take(body, 2);

	return body->is_bad ? -EINVAL : wait_for_flock(lane, lane->file, kind, now_ms(), timeout_ms);
}

/*
 * Takes an exclusive flock until the current list of steps ends. Body: the path to lock, then that
 * of a "gate" file. Waiters hold a flock on the gate, which keeps a busy holder from taking the
 * lock again at once.
 */
static long lock_step(struct lane *lane, struct input *body)
{
	const char *path = take_text(body), *gate_path = take_text(body);
	u32 since_ms = now_ms();
	long gate, file, result;

	if (body->is_bad || lane->opened_count == LIST_FILES)
		return -EINVAL;
	file = open_file(path, O_NONBLOCK);
	if (file < 0)
		return file;
	lane->opened[lane->opened_count++] = file;
	gate = open_file(gate_path, O_NONBLOCK);
	result = wait_for_flock(lane, gate, LOCK_EX, since_ms, LOCK_TIMEOUT_MS);
	if (result != -EAGAIN)
		result = wait_for_flock(lane, file, LOCK_EX, since_ms, LOCK_TIMEOUT_MS);
	sys(close, gate, 0, 0, 0);
	return result;
}

/*
 * Takes the stream lock until the current list of steps ends, so that only one thread dequeues
 * capture buffers at a time.
 */
static long lock_stream_step(struct lane *lane)
{
	if (lane->has_stream_lock)
		return -EINVAL;
	while (!try_lock(stream_lock, STREAM_CHECK_US)) {
		if (lane->must_stop)
			return -EINTR;
	}
	lane->has_stream_lock = 1;
	return 0;
}

static long other_step(struct lane *lane, int operation, struct input *body)
{
	u32 first, second;
	const char *path;

	switch (operation) {
	case OPEN:
		return open_step(lane, body);
	case USE:
		first = take(body, 2);
		lane->file = body->is_bad || (int)first < first_free_file ? -EBADF : (int)first;
		return lane->file;
	case CLOSE:
		return sys(close, lane->file, 0, 0, 0);
	case IOCTL_NUMBER:
		first = take(body, 4);
		second = take(body, 2);
		return body->is_bad ? -EINVAL : sys(ioctl, lane->file, first, second, 0);
	case EXPECT:
		return expect_step(lane, body);
	case ASK:
		first = take(body, 1);
		path = take_text(body);
		return body->is_bad ? -EINVAL : ask(lane, first, path);
	case SURVEY:
		return survey(lane, body);
	case WRITE:
		return sys(write, lane->file, body->at, body->end - body->at, 0);
	case FLOCK:
		return flock_step(lane, body);
	case LOCK:
		return lock_step(lane, body);
	case LOCK_STREAM:
		return lock_stream_step(lane);
	case SLEEP:
		return wait_for(-1, 0, take(body, 1) * 1000);
	case FOLDER:
		first = take(body, 1);
		path = take_text(body);
		if (body->is_bad)
			return -EINVAL;
		return first ? sys(mkdirat, AT_FDCWD, path, 0700, 0) : sys(unlinkat, AT_FDCWD, path, AT_REMOVEDIR, 0);
	case SKIP_TO_END:
		return sys(lseek, lane->file, 0, SEEK_END, 0);
	case READ:
		return read_waiting(lane);
	case MAP:
		return map_step(lane, body);
	case GATHER:
		return gather_step(lane, body);
	case LOAD:
		return load_step(lane, body);
	case AWAIT:
		return wait_for(lane->file, POLLIN, take(body, 1) * 1000);
	case IOCTL_AGAIN:
		/*
		 * Reuses the argument as the previous ioctl left it, to requeue a dequeued buffer.
		 */
		first = take(body, 4);
		return body->is_bad ? -EINVAL : sys(ioctl, lane->file, first, lane->argument, 0);
	case CLOSE_ALL:
		/* A mapped buffer would keep its node open. */
		unmap_all();
		close_files();
		return 0;
	case MOUNT_TRACEFS:
		/* The names are those of TRACEFS_MOUNT in ../../hardware/system/device-paths.ts. */
		first = take(body, 1);
		path = "/sys/kernel/tracing";
		if (body->is_bad)
			return -EINVAL;
		return first ? sys(mount, "regscope", path, "tracefs", 0) : sys(umount2, path, 0, 0, 0);
	case FAIL:
		break;
	}
	return -EINVAL;
}

static long retried_ioctl_step(struct lane *lane, int flags, const struct input *body, int *has_failed)
{
	u8 *data = lane->out;

	for (;; lane->out = data, wait_for(-1, 0, RETRY_US)) {
		struct input copy = { body->at, body->end, body->is_bad };
		long result = ioctl_step(lane, &copy, has_failed);

		if (!*has_failed || !(flags & RETRIES) || now_ms() - ending_since_ms >= RETRY_TIMEOUT_MS)
			return result;
	}
}

/* Runs one step, and appends its outcome to the reply. Returns true if the call list must end. */
static int run_step(struct lane *lane, u32 index, int operation, int flags, struct input body)
{
	u8 *head = lane->out;
	int has_failed;
	long result;

	lane->out += OUTCOME_HEAD;
	lane->progress++;
	lane->step = index + 1;
	if (operation == IOCTL) {
		result = retried_ioctl_step(lane, flags, &body, &has_failed);
	} else if (operation == IOCTL_RANGE) {
		result = ioctl_range_step(lane, &body, &has_failed);
	} else {
		result = other_step(lane, operation, &body);
		/*
		 * A lock step fails only with EAGAIN (held elsewhere). Other errors are ignored: if
		 * the kernel has no flock, nobody else can hold the lock.
		 */
		has_failed = operation == FLOCK || operation == LOCK ? result == -EAGAIN : result < 0;
	}
	lane->last_data = head + OUTCOME_HEAD;
	lane->last_length = lane->out - lane->last_data;
	put(put(put(head, index, 2), result > ANY_SUCCESS ? ANY_SUCCESS : result, 2), lane->last_length, 4);
	/*
	 * A timeout skips the remaining steps even with MAY_FAIL, since each further bus transfer
	 * would time out too.
	 */
	return has_failed && (!(flags & MAY_FAIL) || result == -ETIMEDOUT);
}

static void end_list(struct lane *lane)
{
	while (lane->opened_count)
		sys(close, lane->opened[--lane->opened_count], 0, 0, 0);
	if (lane->has_stream_lock)
		unlock(stream_lock);
	lane->has_stream_lock = 0;
	lane->file = -1;
	lane->last_length = 0;
}

/* Runs all the call lists of a batch. The caller must have validated `steps` with is_whole(). */
void run_steps(struct lane *lane, struct input steps)
{
	int has_ended = 0, has_changed = 0, was_undoing = 0, has_begun = 0;

	lane->file = -1;
	for (u32 index = 0; steps.at < steps.end && space(lane) >= OUTCOME_HEAD; index++) {
		int operation = take(&steps, 1), flags = take(&steps, 1);
		struct input body = take_part(&steps, take(&steps, 2));

		if (flags & BEGINS_LIST) {
			end_list(lane);
			has_ended = has_changed = 0;
		}
		if (was_undoing && !(flags & UNDOES))
			has_changed = 0;
		was_undoing = flags & UNDOES;
		/*
		 * End here if told to stop or out of time. The time budget never stops the first
		 * register access, so even a slow board makes progress.
		 */
		if (flags & MAY_STOP && (lane->must_stop || (lane->is_over_budget && has_begun)))
			has_ended = 1;
		has_begun |= flags & MAY_STOP;
		has_ended |= !room(lane);
		if (flags & UNDOES ? !has_changed : has_ended && !(flags & ALWAYS))
			continue;
		has_changed |= flags & CHANGES;
		if (run_step(lane, index, operation, flags, body)) {
			has_ended = 1;
			/*
			 * A failed undo step skips the remaining undo steps, so that a chip's page
			 * register is not written after the check of its value has failed.
			 */
			has_changed &= flags & UNDOES ? 0 : CHANGES;
		}
	}
	end_list(lane);
	lane->step = 0;
}
