// Parses one line of a kernel trace, as tracefs and `trace-cmd report` print it.

export interface KernelEvent {
  name: string;
  body: string;
  /**
   * The timestamp in seconds, on the trace's clock. Unset if a paste has lost the start of the
   * line.
   */
  time?: number;
  task: string;
  thread: number;
}

const LONGEST_LINE = 16_384;
/**
 * Matches a trace line's thread id, CPU, flags and timestamp. A task name may contain spaces and
 * dashes, so the thread id is found by the CPU number after it. That number is in brackets, or
 * joined to the flags in `trace-cmd report -l`. A PREEMPT_RT kernel prints up to eight flags.
 */
const HEAD =
  /-(\d{1,10}) {1,16}(?:\([ \d-]{1,12}\) )?(?:\[\d{1,4}\] {1,8}(?:[a-zA-Z.][\w.]{3,7} {1,12})?|\d{1,4}[a-zA-Z.][\w.]{3,7} {1,12})(\d{1,12}(?:\.\d{1,9})?): {1,40}/;
const BUS_EVENT = /\b((?:i2c|smbus)_(?:write|read|reply|result)): {1,40}(?=i2c-)/i;

export function parseKernelEvent(text: string): KernelEvent | undefined {
  if (text.length > LONGEST_LINE) return undefined;
  const head = HEAD.exec(text);
  if (!head) {
    const bare = BUS_EVENT.exec(text);
    const body = bare && text.slice(bare.index + bare[0].length);
    return bare ? { name: bare[1]!.toLowerCase(), body: body!, task: '', thread: 0 } : undefined;
  }
  const rest = text.slice(head.index + head[0].length);
  const colon = rest.indexOf(':');
  return {
    name: (colon === -1 ? rest : rest.slice(0, colon)).toLowerCase(),
    body: colon === -1 ? '' : rest.slice(colon + 1).trim(),
    time: Number(head[2]),
    task: text.slice(0, head.index).trim(),
    thread: Number(head[1]),
  };
}
