/*
 * Maps capture buffers and receivers' registers, read-only. The desktop chooses the number that
 * identifies each buffer's mapping.
 */
#include "stub.h"

static struct mapping {
	const u8 *start;
	u32 length;
} mappings[256];

static void unmap(struct mapping *mapping)
{
	u32 length = mapping->length;

	mapping->length = 0;
	if (length)
		sys(munmap, mapping->start, length, 0, 0);
}

/* Unmaps all buffers. A mapping keeps its file open, and so would keep the stream running. */
void unmap_all(void)
{
	for (u32 number = 0; number < sizeof(mappings) / sizeof(*mappings); number++)
		unmap(&mappings[number]);
}

/* Maps part of the current file. Body: u8 mapping number, u32 offset, u32 length (0 to unmap). */
long map_step(const struct lane *lane, struct input *body)
{
	struct mapping *mapping = &mappings[take(body, 1)];
	u32 offset = take(body, 4), length = take(body, 4);
	unsigned long start;

	if (body->is_bad)
		return -EINVAL;
	unmap(mapping);
	if (!length)
		return 0;
	start = map_file(0, length, PROT_READ, MAP_SHARED, lane->file, offset >> MAP_OFFSET_SHIFT);
	if (start >= -(unsigned long)LAST_ERRNO)
		return start;
	mapping->start = (const u8 *)start;
	mapping->length = length;
	return 0;
}

/* Copies 32 bits at a time if aligned. Buffers are often uncached, which makes every load slow. */
static u8 *put_run(u8 *out, const u8 *from, u32 length)
{
	if ((unsigned long)from % 4 == 0) {
		for (; length >= 4; length -= 4, from += 4)
			out = put(out, *(const u32 *)from, 4);
	}
	return put_bytes(out, from, length);
}

/*
 * Appends evenly spaced runs of bytes from a mapping to the reply.
 *   body: u8 mapping number, u32 start, u16 number of runs, u32 stride, u16 bytes in each run
 */
long gather_step(struct lane *lane, struct input *body)
{
	const struct mapping *mapping = &mappings[take(body, 1)];
	u32 at = take(body, 4), runs = take(body, 2), step = take(body, 4), bytes = take(body, 2);

	if (body->is_bad)
		return -EINVAL;
	if (runs * bytes > room(lane))
		return -ENOSPC;
	for (; runs--; at += step) {
		if (at > mapping->length || bytes > mapping->length - at)
			return -ERANGE;
		lane->out = put_run(lane->out, mapping->start + at, bytes);
	}
	return 0;
}

/* Appends the 32 bits at a physical address to the reply, with one load. Body: u64 address. */
long load_step(struct lane *lane, struct input *body)
{
	u32 low = take(body, 4), high = take(body, 4);
	unsigned long start = -EINVAL;
	long file;

	if (body->is_bad || low % 4)
		return -EINVAL;
	file = open_file("/dev/mem", 0);
	if (file < 0)
		return file;
	/* A mapping must start on a page, and a page has 4, 16 or 64 KB. */
	for (u32 page = 4 << 10; page <= 64 << 10 && start == -(unsigned long)EINVAL; page *= 4) {
		unsigned long long offset = (unsigned long long)high << 32 | (low & -page);

		start = map_file(0, page, PROT_READ, MAP_SHARED, file, offset >> MAP_OFFSET_SHIFT);
		if (start < -(unsigned long)LAST_ERRNO) {
			lane->out = put(lane->out, *(const volatile u32 *)(start + (low & (page - 1))), 4);
			start = sys(munmap, start, page, 0, 0);
		}
	}
	sys(close, file, 0, 0, 0);
	return start;
}
