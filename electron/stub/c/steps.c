/*
 * A batch is jobs, and a job is steps that run until one fails.
 *   a step:     u8 operation, u8 flags, u16 length, its body
 *   an outcome: u16 index of the step, s16 result, u32 length, its data
 * A step that did not run has no outcome.
 */
#include "stub.h"

enum {
	OPEN, USE, CLOSE, IOCTL, SWEEP, IOCTL_NUMBER, EXPECT, ASK, SURVEY, WRITE, FLOCK, TURN, SLEEP, NOTHING,
	FOLDER, READ, MAP, GATHER, AWAIT, IOCTL_AGAIN,
};
/* Added to a way of access. */
enum { WITHOUT_WAITING = 4 };

enum {
	BEGINS_JOB = 1,
	/* A job that is told to stop ends before such a step, and at no other. */
	MAY_STOP = 2,
	MAY_FAIL = 4,
	/* Once a step that CHANGES has been tried, the next row of steps with UNDOES runs whatever else happens. */
	CHANGES = 8,
	UNDOES = 16,
	ALWAYS = 32,
};

enum { OUTCOME_HEAD = 8, RETRY_US = 5000, TURN_CHECK_US = 100000 };

/* Kept for the heads of steps that must run although the reply is full. */
enum { REPLY_RESERVE = 1024 };

int turns[TURNS][2];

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

/* u8 access, u8 whether it outlives the job, path. Later steps use that file. */
static long open_step(struct lane *lane, struct input *body)
{
	u32 access = take(body, 1), is_kept = take(body, 1);
	const char *path = take_text(body);

	if (body->is_bad || (access & ~WITHOUT_WAITING) > O_RDWR || lane->opened_count == JOB_FILES)
		return -EINVAL;
	lane->file = open_file(path, access & WITHOUT_WAITING ? access - WITHOUT_WAITING + O_NONBLOCK : access);
	/* Nobody waits any more for an open that has hung, so nobody would close it. */
	if (lane->file >= 0 && (!is_kept || lane->must_stop))
		lane->opened[lane->opened_count++] = lane->file;
	return lane->file;
}

/* A mask and as many bytes, with which the data of the step before must begin under it. */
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

/* u8 kind, u16 how many times to try again. */
static long flock_step(const struct lane *lane, struct input *body)
{
	u32 kind = take(body, 1), retries = take(body, 2);
	long result;

	if (body->is_bad)
		return -EINVAL;
	while ((result = sys(flock, lane->file, kind | LOCK_NB, 0, 0)) == -EAGAIN && retries--)
		wait_for(-1, 0, RETRY_US);
	return result;
}

/* u8 number. Jobs with the same number never overlap. */
static long turn_step(struct lane *lane, struct input *body)
{
	u32 turn = take(body, 1);

	if (body->is_bad || turn >= TURNS || lane->turn >= 0)
		return -EINVAL;
	while (!try_lock(turns[turn], TURN_CHECK_US)) {
		if (lane->must_stop)
			return -EINTR;
	}
	lane->turn = turn;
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
	case TURN:
		return turn_step(lane, body);
	case SLEEP:
		return wait_for(-1, 0, take(body, 1) * 1000);
	case FOLDER:
		first = take(body, 1);
		path = take_text(body);
		if (body->is_bad)
			return -EINVAL;
		return first ? sys(mkdirat, AT_FDCWD, path, 0700, 0) : sys(unlinkat, AT_FDCWD, path, AT_REMOVEDIR, 0);
	case READ:
		return read_waiting(lane);
	case MAP:
		return map_step(lane, body);
	case GATHER:
		return gather_step(lane, body);
	case AWAIT:
		return wait_for(lane->file, POLLIN, take(body, 1) * 1000);
	case IOCTL_AGAIN:
		/* With the argument as the last ioctl has left it. */
		first = take(body, 4);
		return body->is_bad ? -EINVAL : sys(ioctl, lane->file, first, lane->argument, 0);
	case NOTHING:
		return 0;
	}
	return -EINVAL;
}

/* Gives whether it failed. */
static int run_step(struct lane *lane, u32 index, int operation, struct input body)
{
	u8 *head = lane->out;
	int has_failed;
	long result;

	lane->out += OUTCOME_HEAD;
	lane->progress++;
	lane->step = index + 1;
	if (operation == IOCTL) {
		result = ioctl_step(lane, &body, &has_failed);
	} else if (operation == SWEEP) {
		result = sweep_step(lane, &body, &has_failed);
	} else {
		result = other_step(lane, operation, &body);
		/* A kernel without locks has nobody who holds one. */
		has_failed = operation == FLOCK ? result == -EAGAIN : result < 0;
	}
	lane->last_data = head + OUTCOME_HEAD;
	lane->last_length = lane->out - lane->last_data;
	put(put(put(head, index, 2), result > ANY_SUCCESS ? ANY_SUCCESS : result, 2), lane->last_length, 4);
	return has_failed;
}

static void end_job(struct lane *lane)
{
	while (lane->opened_count)
		sys(close, lane->opened[--lane->opened_count], 0, 0, 0);
	if (lane->turn >= 0)
		unlock(turns[lane->turn]);
	lane->turn = lane->file = -1;
	lane->last_length = 0;
}

/* `is_whole` must have passed them. */
void run_steps(struct lane *lane, struct input steps)
{
	int has_ended = 0, has_changed = 0, was_undoing = 0, has_begun = 0;

	lane->turn = lane->file = -1;
	for (u32 index = 0; steps.at < steps.end && space(lane) >= OUTCOME_HEAD; index++) {
		int operation = take(&steps, 1), flags = take(&steps, 1);
		struct input body = take_part(&steps, take(&steps, 2));

		if (flags & BEGINS_JOB) {
			end_job(lane);
			has_ended = has_changed = 0;
		}
		if (was_undoing && !(flags & UNDOES))
			has_changed = 0;
		was_undoing = flags & UNDOES;
		/* However slow the board, a budget lets the first access through. */
		if (flags & MAY_STOP && (lane->must_stop || (lane->is_over_budget && has_begun)))
			has_ended = 1;
		has_begun |= flags & MAY_STOP;
		has_ended |= !room(lane);
		if (flags & UNDOES ? !has_changed : has_ended && !(flags & ALWAYS))
			continue;
		has_changed |= flags & CHANGES;
		if (run_step(lane, index, operation, body) && !(flags & MAY_FAIL)) {
			has_ended = 1;
			/* What is left of an undoing must not follow a part that failed. */
			has_changed &= flags & UNDOES ? 0 : CHANGES;
		}
	}
	end_job(lane);
	lane->step = 0;
}
