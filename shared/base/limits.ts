/** The most registers allowed in one snapshot, dump or read. */
export const MAX_REGISTERS = 2 ** 20;

/**
 * The most registers allowed in one chip's ranges. The limit can be high, since browsing reads only
 * the registers on screen.
 */
export const MAX_BROWSED_REGISTERS = 2 ** 25;

/** The limit on registers shown at once, set above what fits on a large screen. */
export const MAX_VISIBLE_REGISTERS = 8192;

export const MAX_FILE_BYTES = 64 * 2 ** 20;

/** The size limit of what is unpacked from a zip file: a report, or a workbook's wordy XML. */
export const MAX_UNPACKED_BYTES = 2 * MAX_FILE_BYTES;

export const MAX_POLL_HZ = 60;

export const MAX_WATCH_HZ = 1000;

export const MAX_WATCHED = 32;

export const MAX_DELAY_MS = 3_600_000;

/** The lowest polling or sampling rate. A much longer period would overflow JavaScript's timers. */
export const MIN_RATE_HZ = 0.001;

export const MAX_FORMULAS = 8;

export const MAX_RECENT_FILES = 10;

export const MAX_REMEMBERED_PATTERNS = 20;

/**
 * The most events that a trace keeps. It must be a power of two, since the log grows by doubling.
 */
export const MAX_TRACE_EVENTS = 2 ** 20;

/** The size limit of a trace file: enough for `MAX_TRACE_EVENTS` as CSV, with long names. */
export const MAX_TRACE_BYTES = 256 * 2 ** 20;

export const MAX_TRACED_CHIPS = 16;

/** The size limit of one frame or raw file: about twice a 64-megapixel frame at 2 bytes a pixel. */
export const MAX_FRAME_BYTES = 2 ** 28;

/** The largest width or height of a frame, in pixels. */
export const MAX_FRAME_SIDE = 16_384;

export const MAX_SHIFT = 8;

export const MAX_SWEEP_STEPS = 1024;

export const MAX_SETTLING_FRAMES = 100;

/**
 * How many entries of the list of writes a workspace saves, and how many register writes in all.
 */
export const MAX_SAVED_WRITES = 1000;
export const MAX_SAVED_REGISTER_WRITES = 20_000;
export const MAX_KEPT_EDITS = 256;

/** The most files in the user's chips folder. Eleven vendors' kernels name about 400 sensors. */
export const MAX_OWN_CHIPS = 2000;

/** The most source files that one chip is learnt from. */
export const MAX_DRIVER_FILES = 50;

/** The most lines in a dump that gives its registers by name. */
export const MAX_NAMES_IN_DUMP = 10_000;

/** The most values that a search for a cause tries. The stub must hold the writes that undo a trial. */
export const MAX_CANDIDATES = 1024;

/** The most trials in one search. One bit takes about 16, or 150 if each is repeated. */
export const MAX_TRIALS = 10_000;
