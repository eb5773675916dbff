import type { Processor } from './processors';

const HEAD_BYTES = 8;

/** What came of a batch's steps, by their index. */
export class Outcomes {
  /** Where each one's data begins, which is never at 0. */
  private readonly starts: Uint32Array;

  constructor(
    private readonly bytes: Buffer,
    stepCount: number,
    private readonly processor: Processor,
  ) {
    this.starts = new Uint32Array(stepCount);
    for (let at = 0; at < bytes.length; at += HEAD_BYTES + bytes.readUInt32LE(at + 4))
      this.starts[bytes.readUInt16LE(at)] = at + HEAD_BYTES;
  }

  hasRun(index: number): boolean {
    return this.starts[index]! > 0;
  }

  /** A negative errno on failure, and undefined for a step that did not run. */
  result(index: number): number | undefined {
    const start = this.starts[index];
    if (!start) return undefined;
    const own = this.bytes.readInt16LE(start - 6);
    return own < 0 ? this.processor.result(own) : own;
  }

  data(index: number): Buffer {
    const start = this.starts[index]!;
    return this.bytes.subarray(start, start && start + this.bytes.readUInt32LE(start - 4));
  }

  /** Gives `words` each answer of a sweep in turn. They must begin as the argument's. */
  eachAnswer(index: number, words: Uint32Array, take: () => void): void {
    const data = this.data(index);
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    for (let at = 0; at < data.length; take()) {
      for (let marks = data[at++]!, word = 0; marks !== 0; marks >>= 1, word++) {
        if (marks & 1) words[word] = view.getUint32((at += 4) - 4, true);
      }
    }
  }

  /** A survey's entries, each with its answers. One that failed is undefined. */
  *entries(index: number, questions: number): Generator<[string, (string | undefined)[]]> {
    const data = this.data(index);
    for (let at = 0; at < data.length;) {
      const name = data.toString('utf8', at, (at = data.indexOf(0, at)));
      at++;
      const answers = Array.from({ length: questions }, () => {
        const [result, start] = [data.readInt16LE(at), at + 4];
        at = start + data.readUInt16LE(at + 2);
        return result < 0 ? undefined : data.toString('utf8', start, at);
      });
      yield [name, answers];
    }
  }
}
