// What the kernel shows about the receiver behind one video node.
import type { Failure } from '../../base/failure';

export interface LogRecord {
  /** The kernel numbers its records from 0 at boot. */
  sequence: number;
  /** The kernel's log level: 3 is an error, 4 a warning and 6 information. */
  level: number;
  /** The time since boot, as dmesg prints it. */
  seconds: number;
  text: string;
  /** The name of the device that the record is about, if the driver gave one. */
  device?: string;
}

export interface Observation {
  text: string;
  /** How often it was seen. The kernel limits the rate of its messages, so there may be more. */
  times: number;
  /** Where it was first seen, such as "line 12". */
  where: string;
}

export interface LogFinding {
  /** The device or the scan that the finding is about. */
  name: string;
  observed: Observation[];
  /** Whole sentences on what the observations point to, the best supported first. */
  likely: string[];
}

export interface InterruptCount {
  number: number;
  name: string;
  /** The count since boot. */
  total: number;
  /** The count between two readings that were `withinMs` apart. */
  recent: number;
  withinMs: number;
}

/** What one driver printed for VIDIOC_LOG_STATUS. */
export interface DriverStatus {
  node: string;
  name: string;
  lines: string[];
}

export interface ReceiverReport {
  node: string;
  /** The devices that frames pass on their way to the node, as "driver device". */
  devices: string[];
  /** Whether Regscope can decode the messages of one of their drivers. */
  isKnown: boolean;
  /** From when the log was read: the start of Regscope's running stream, or else boot. Unset if it could not be. */
  since?: 'stream' | 'boot';
  /** The kernel had already overwritten some records of that period. */
  hasLostRecords: boolean;
  /** Another camera shares the receiver or its driver, so lines and interrupts may be its. */
  hasNeighbour: boolean;
  findings: LogFinding[];
  /** The devices' newest errors and warnings, in the kernel's own words. */
  messages: LogRecord[];
  interrupts: InterruptCount[];
  /** The chip names of the receivers whose memory-mapped registers can be added to the list of chips. */
  registerChips: string[];
  /** Set only if the drivers were asked for their status. */
  statuses?: DriverStatus[];
  /** What could not be read, and why. */
  unread: Failure[];
}
