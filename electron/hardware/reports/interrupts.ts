import { KERNEL_REPORTS } from '../system/device-paths';
import type { System } from '../system/system';
import { readWholeReport } from './read-report';

export interface Interrupt {
  number: number;
  /** The names that drivers gave their handlers. A shared interrupt has several. */
  handlers: string[];
  /** The count since boot, over all processors. */
  total: number;
}

/** Parses /proc/interrupts. A row has a count for each processor, the controller, and the handlers. */
export function parseInterrupts(text: string): Interrupt[] {
  const [heading = '', ...rows] = text.split('\n');
  const processors = heading.trim().split(/\s+/).length;
  return rows.flatMap((row) => {
    const [, number, rest] = /^\s*(\d+):\s*(.+)/.exec(row) ?? [];
    if (number === undefined) return [];
    const counts = rest!.split(/\s+/).slice(0, processors);
    // Two spaces come before the first handler, whose name may have single ones.
    const handlers = rest!.trimEnd().split('  ').at(-1)!.trim().split(', ');
    const total = counts.reduce((sum, each) => sum + Number(each), 0);
    return { number: Number(number), handlers, total };
  });
}

export function readInterrupts(system: System): Interrupt[] {
  return parseInterrupts(readWholeReport(system, KERNEL_REPORTS.interrupts));
}
