/* Replacements for the C library, which the stub does not link: byte parsing, time and locks. */
#include "stub.h"

/*
 * Holds a struct timespec. With 64-bit times on a 32-bit processor, each of its two numbers takes
 * two longs, the low one first.
 */
typedef long timespec[4];
#define SECONDS 0
#define NANOSECONDS (1 + has_only_time64)

volatile int is_ending;
/* Set on a 32-bit kernel that was built without CONFIG_COMPAT_32BIT_TIME. */
static int has_only_time64;

__asm__(".text; .globl _start, call_kernel, map_file, start_thread\n" ENTRY_POINTS);

const u8 *take_bytes(struct input *in, u32 length)
{
	if (length > (u32)(in->end - in->at)) {
		in->is_bad = 1;
		return 0;
	}
	in->at += length;
	return in->at - length;
}

struct input take_part(struct input *in, u32 length)
{
	const u8 *start = take_bytes(in, length);

	return (struct input){ start, start ? start + length : 0, !start };
}

u32 take(struct input *in, int bytes)
{
	const u8 *start = take_bytes(in, bytes);
	u32 value = 0;

	while (start && bytes--)
		value = value << 8 | start[bytes];
	return value;
}

/* Consumes a NUL-terminated string from `in`. Without a NUL, sets `is_bad` and returns "". */
const char *take_text(struct input *in)
{
	const u8 *start = in->at;

	while (take(in, 1))
		continue;
	return in->is_bad ? "" : (const char *)start;
}

u8 *put(u8 *at, u32 value, int bytes)
{
	for (; bytes--; value >>= 8)
		*at++ = value;
	return at;
}

u8 *put_bytes(u8 *at, const void *bytes, u32 length)
{
	for (const u8 *from = bytes; length--;)
		*at++ = *from++;
	return at;
}

/* Copies a string with its NUL, and returns a pointer to that NUL. */
u8 *put_text(u8 *at, const char *text)
{
	while ((*at = *text++))
		at++;
	return at;
}

static long read_clock(timespec time)
{
	if (has_only_time64)
		return sys(clock_gettime64, CLOCK_MONOTONIC, time, 0, 0);
	return sys(clock_gettime, CLOCK_MONOTONIC, time, 0, 0);
}

/* Finds out which time calls the kernel has. False if none works. */
int choose_time_calls(void)
{
	timespec time;

	has_only_time64 = read_clock(time) < 0;
	return read_clock(time) == 0;
}

/* now_us() and now_ms() wrap around at 32 bits, so only differences are meaningful. */
u32 now_us(void)
{
	timespec time;

	read_clock(time);
	return (u32)time[SECONDS] * 1000000 + (u32)time[NANOSECONDS] / 1000;
}

u32 now_ms(void)
{
	timespec time;

	read_clock(time);
	return (u32)time[SECONDS] * 1000 + (u32)time[NANOSECONDS] / 1000000;
}

/* Polls a file, and returns true if it became ready or failed. With file -1, this is a sleep. */
int wait_for(int file, int event, u32 timeout_us)
{
	struct {
		int file;
		short events, found;
	} wanted = { file, event, 0 };
	timespec timeout;

	timeout[SECONDS] = timeout_us / 1000000;
	timeout[1] = timeout[3] = 0;
	timeout[NANOSECONDS] = timeout_us % 1000000 * 1000;
	if (has_only_time64)
		return sys(ppoll_time64, &wanted, 1, timeout, 0) > 0;
	return sys(ppoll, &wanted, 1, timeout, 0) > 0;
}

/* Takes one of these blocked signals if it is pending, without waiting. True if it did. */
int take_signal(const unsigned long *signals)
{
	static const timespec no_wait;

	if (has_only_time64)
		return sys(rt_sigtimedwait_time64, signals, 0, no_wait, SIGSET_BYTES) > 0;
	return sys(rt_sigtimedwait, signals, 0, no_wait, SIGSET_BYTES) > 0;
}

/*
 * A lock is a pipe, and is free while the pipe holds a byte. A new lock starts out taken. Pipes are
 * used because the oldest supported Arm processors have no atomic operations.
 */
int make_lock(int lock[2])
{
	return sys(pipe2, lock, O_NONBLOCK, 0, 0) == 0;
}

int try_lock(const int lock[2], u32 timeout_us)
{
	u8 token;

	if (sys(read, lock[0], &token, 1, 0) == 1)
		return 1;
	return wait_for(lock[0], POLLIN, timeout_us) && sys(read, lock[0], &token, 1, 0) == 1;
}

void unlock(const int lock[2])
{
	sys(write, lock[1], "", 1, 0);
}
