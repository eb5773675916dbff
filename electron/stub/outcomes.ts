import { wordsOf } from '@shared/model/register-block';
import { answerOf, type Outcomes, type Step } from '../hardware/system/steps';
import type { Processor } from './processors';

const HEAD_BYTES = 8;

type RangeStep = Extract<Step, { op: 'ioctlRange' }>;

/**
 * Decodes the structs that the repeated ioctl of an `ioctlRange` step returned. Each arrives as a
 * delta from the last: a byte with one bit for each changed 32-bit word, then those words.
 */
function answersOf({ argument, shape, count }: RangeStep, data: Buffer): Uint32Array {
  const [start, length] = answerOf(argument, shape);
  const words = wordsOf(new Uint8Array(argument.subarray(start, start + length)));
  const answers = new Uint32Array(Math.min(count, data.length) * words.length);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  let end = 0;
  for (let at = 0; at < data.length;) {
    for (let marks = data[at++]!, word = 0; word < words.length; marks >>= 1, word++) {
      if (marks & 1) words[word] = view.getUint32((at += 4) - 4, true);
      answers[end++] = words[word]!;
    }
  }
  return answers.subarray(0, end);
}

/** The results of a batch's steps, looked up by step index. */
export class BatchOutcomes {
  /** The offset of each step's data in the reply. 0 means that the step did not run. */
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

  /** The step's return value: a negative errno on failure, or undefined if the step did not run. */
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

  /**
   * The outcomes of one call list in the batch. `first` is the batch index of the call list's first
   * step.
   */
  ofList(steps: readonly Step[], first: number): Outcomes {
    return {
      result: (step) => this.result(first + step),
      data: (step) => this.data(first + step),
      answers: (step) => answersOf(steps[step] as RangeStep, this.data(first + step)),
    };
  }

  /**
   * Decodes the folder listing of a `survey` step: each entry's name, and the result of each query
   * on that entry. The result of a failed query is undefined.
   */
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
