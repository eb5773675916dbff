// Reads the kernel's log from /dev/kmsg, whose format is in Documentation/ABI/testing/dev-kmsg.
import { FailureError, type Failure } from '@shared/base/failure';
import type { LogRecord } from '@shared/model/receivers/receiver-report';
import { KERNEL_REPORTS } from '../system/device-paths';
import { Errno, errnoName } from '../system/errno';
import { needsRoot } from '../system/explain';
import type { System } from '../system/system';
import { readReport } from './read-report';

const RECORD = /^(\d+),(\d+),(\d+)[^;\n]*;(.*)((?:\n .*)*)/gm;
const DEVICE = /^ DEVICE=\+[^:\n]+:(.+)$/m;
const LEVEL_BITS = 7;
const MOST_RECORDS = 100_000;

/** The kernel writes a backslash, and each byte that is not printable ASCII, as `\xNN`. */
function unescape(message: string): string {
  return message.replace(/(?:\\x[\da-f]{2})+/g, (run) =>
    String(Buffer.from(run.replaceAll(String.raw`\x`, ''), 'hex')),
  );
}

export function parseRecords(text: string): LogRecord[] {
  return [...text.matchAll(RECORD)].map(
    ([, priority, sequence, microseconds, message, properties]) => ({
      sequence: Number(sequence),
      level: Number(priority) & LEVEL_BITS,
      seconds: Number(microseconds) / 1e6,
      text: unescape(message!),
      device: DEVICE.exec(properties!)?.[1],
    }),
  );
}

function explainUnread(errno: number): Failure {
  return [Errno.EPERM, Errno.EACCES].includes(errno)
    ? needsRoot('No permission to read the kernel log', errnoName(errno))
    : { cause: `${KERNEL_REPORTS.log} could not be read`, errno: errnoName(errno) };
}

/** The kernel's log from boot, or from when this was made. Reading it takes nothing from dmesg. */
export class KernelLog {
  /** A negative errno if the log could not be opened. */
  private readonly descriptor: number;
  private records: LogRecord[] = [];
  private wasOverrun = false;

  constructor(
    private readonly system: System,
    private readonly since: 'boot' | 'now',
  ) {
    this.descriptor = system.openReport(KERNEL_REPORTS.log, since === 'now');
  }

  /** Whether the records that were read are not all of its period. */
  get hasLostRecords(): boolean {
    const { records, since, wasOverrun } = this;
    const first = since === 'boot' ? 0 : (records[0]?.sequence ?? 0);
    const last = records.at(-1)?.sequence ?? first - 1;
    return wasOverrun || records.length !== last - first + 1 || records.length === MOST_RECORDS;
  }

  /** Returns all its records so far, or the newest `MOST_RECORDS`. */
  read(): LogRecord[] {
    const { system, descriptor } = this;
    const text =
      descriptor < 0 ? descriptor : readReport(system, descriptor, () => (this.wasOverrun = true));
    if (typeof text === 'number') throw new FailureError(explainUnread(-text));
    return (this.records = this.records.concat(parseRecords(text)).slice(-MOST_RECORDS));
  }

  close(): void {
    if (this.descriptor >= 0) this.system.close(this.descriptor);
  }
}

export function withKernelLog<T>(
  system: System,
  since: 'boot' | 'now',
  work: (log: KernelLog) => T,
): T {
  const log = new KernelLog(system, since);
  try {
    return work(log);
  } finally {
    log.close();
  }
}
