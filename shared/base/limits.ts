/** Registers in one snapshot, dump or read. */
export const MAX_REGISTERS = 2 ** 20;

/** Registers in the ranges of one chip. Only the visible ones are ever read. */
export const MAX_BROWSED_REGISTERS = 2 ** 25;

/** More cells than a large screen can show. */
export const MAX_VISIBLE_REGISTERS = 8192;

export const MAX_FILE_BYTES = 64 * 2 ** 20;

export const MAX_POLL_HZ = 60;

export const MAX_WATCH_HZ = 1000;

export const MAX_WATCHED = 32;

export const MAX_DELAY_MS = 3_600_000;

/** A slower rate would overflow the timers. */
export const MIN_RATE_HZ = 0.001;

export const MAX_FORMULAS = 8;

export const MAX_RECENT_FILES = 10;

export const MAX_REMEMBERED_PATTERNS = 20;

/** The events that a trace keeps. A power of two. */
export const MAX_TRACE_EVENTS = 2 ** 20;

/** Room for all of them as CSV, with long names. */
export const MAX_TRACE_BYTES = 256 * 2 ** 20;

export const MAX_TRACED_CHIPS = 16;

/** One frame, or a raw file. A 64-megapixel sensor gives half as much. */
export const MAX_FRAME_BYTES = 2 ** 28;

/** In pixels. */
export const MAX_FRAME_SIDE = 16_384;

export const MAX_SHIFT = 8;

export const MAX_SWEEP_STEPS = 1024;

export const MAX_SETTLING_FRAMES = 100;
