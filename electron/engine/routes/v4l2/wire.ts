import type { Failure } from '@shared/base/failure';
import { bytesNeeded } from '@shared/base/numbers';
import type { Quirk } from '@shared/chips/entry/quirks';
import { setProblem, wordsOf, type RegisterBlock } from '@shared/model/register-block';
import type { RegisterWrite } from '@shared/model/write-result';
import {
  DBG_REGISTER,
  VIDIOC_DBG_G_REGISTER,
  VIDIOC_DBG_S_REGISTER,
} from '../../../hardware/abi/debug';
import type { Descriptors } from '../../../hardware/system/descriptors';
import { Errno } from '../../../hardware/system/errno';
import {
  DEVICE_GONE,
  explainAccess,
  VALUE_UNTOUCHED,
  type ExplainSilence,
} from '../../../hardware/system/explain';
import type { IoctlCall, IoctlShape, Step } from '../../../hardware/system/steps';
import { CallListBuilder, type Transaction } from '../../../hardware/system/transaction';
import { endCheck, nameCheck, writeMatch } from '../../../hardware/v4l2/query';
import type { FoundChip } from '../../discovery/found-card';
import { ChipMoved } from '../../ports/access';
import type { Registers, RangeEnd, Wire } from '../../ports/wire';

/** The size of a read's result: the part of struct v4l2_dbg_register from `size` to its end. */
const ANSWER_BYTES = DBG_REGISTER.sizeof - DBG_REGISTER.size;
// The result is decoded as 32-bit words, so that a range read creates no bigint per register.
const ANSWER_WORDS = ANSWER_BYTES / 4;
const VAL = (DBG_REGISTER.val - DBG_REGISTER.size) / 4;

/** Fills both halves of `v4l2_dbg_register.val` before a read, to show which the driver wrote. */
const MARKER = 0xa5c3_965a;
const ALL_ONES = 0xffff_ffff;
const MAX_ERRNO = 4095;
const HIGH_HALF = 0xffff_ffffn << 32n;

const READ_SHAPE: IoctlShape = {
  answer: [DBG_REGISTER.size, ANSWER_BYTES],
  errnoWord: DBG_REGISTER.val + 4,
};
const WRITE_SHAPE: IoctlShape = { answer: [0, 0] };

const CHIP_MOVED: Failure = {
  cause: "The card's chips changed, so the access might have reached another chip",
  errno: 'ESTALE',
  cure: 'Try again.',
};

/**
 * Builds the checks that a chip is still at its V4L2 chip index. If two chips share a name, an
 * unbind can move one to the other's index, so the card's whole chip list is then checked.
 */
function identityChecks({ info, siblings }: FoundChip): Transaction<number>[] {
  if (siblings.filter(({ name }) => name === info.name).length < 2) return [nameCheck(info)];
  const alike = siblings.filter(({ kind }) => kind === info.kind);
  return [...alike.map(nameCheck), endCheck({ kind: info.kind, index: alike.length })];
}

function answerWith(value: bigint): Buffer {
  const answer = Buffer.alloc(ANSWER_BYTES);
  answer.writeBigUInt64LE(value, VAL * 4);
  return answer;
}

/** Accesses a chip through VIDIOC_DBG_G_REGISTER and VIDIOC_DBG_S_REGISTER. */
export class V4l2Wire implements Wire {
  readonly writesBursts = false;
  readonly needsLock = false;

  constructor(
    private readonly nodes: Descriptors,
    private readonly found: FoundChip,
    private readonly quirks: readonly Quirk[],
    private readonly explainSilence: ExplainSilence,
  ) {}

  begin(forCleanup: boolean): Transaction<Failure | undefined> {
    const { node } = this.found;
    const descriptor = forCleanup ? undefined : this.nodes.tryToGet(node);
    if (typeof descriptor === 'object') throw new ChipMoved(descriptor);
    const checks = this.confirm();
    return {
      steps: [
        descriptor === undefined ? { op: 'open', path: node } : { op: 'use', descriptor },
        ...checks.steps,
      ],
      decode: (outcomes, at) => checks.decode(outcomes, at + 1),
    };
  }

  /** Checks the chip's name at its index, which shifts when another sub-device is unbound. */
  confirm(): Transaction<Failure | undefined> {
    const list = new CallListBuilder();
    const checks = identityChecks(this.found).map((check) => list.add(check));
    return {
      steps: list.steps,
      decode(outcomes, at) {
        const failed = checks.find((check) => check.decode(outcomes, at) < 0);
        return failed && (failed.decode(outcomes, at) === -Errno.ENODEV ? DEVICE_GONE : CHIP_MOVED);
      },
    };
  }

  longestRead(): number {
    return 1;
  }

  read(address: bigint, { block, from }: Registers): Transaction<Failure | undefined> {
    return {
      steps: [{ op: 'ioctl', ...this.readCall(address) }],
      decode: (outcomes, at) => {
        const result = outcomes.result(at) ?? -Errno.ECANCELED;
        if (result < 0) return this.explain(result, 'read');
        const answer = wordsOf(new Uint8Array(outcomes.data(at)));
        return this.takeValue(answer, 0, block, wordsOf(block.values), from);
      },
    };
  }

  readRange(
    address: bigint,
    stride: number,
    { block, from, to }: Registers,
  ): Transaction<RangeEnd> {
    const range = { word: DBG_REGISTER.reg / 4, stride, count: to - from };
    return {
      steps: [{ op: 'ioctlRange', ...range, ...this.readCall(address) }],
      decode: (outcomes, at) => {
        const [answers, values] = [outcomes.answers(at), wordsOf(block.values)];
        let end = from;
        for (let start = 0; start < answers.length; start += ANSWER_WORDS, end++) {
          const failure = this.takeValue(answers, start, block, values, end);
          if (failure === VALUE_UNTOUCHED) setProblem(block, end, failure);
          else if (failure) return { end, failure };
        }
        const result = outcomes.result(at)!;
        return { end, failure: result < 0 ? this.explain(result, 'read') : undefined };
      },
    };
  }

  write(writes: readonly RegisterWrite[]): Transaction<Failure | undefined> {
    const { address, value, size } = writes[0]!;
    const argument = this.structFor(address);
    argument.writeUInt32LE(size, DBG_REGISTER.size);
    argument.writeBigUInt64LE(value, DBG_REGISTER.val);
    return {
      steps: [{ op: 'ioctl', request: VIDIOC_DBG_S_REGISTER, argument, shape: WRITE_SHAPE }],
      decode: (outcomes, at) => {
        const result = outcomes.result(at) ?? -Errno.ECANCELED;
        return result < 0 ? this.explain(result, 'write') : undefined;
      },
    };
  }

  /**
   * Builds a check that the register just read equals `value` in the mask `bits`. The high 32 bits
   * must also be zero, or the `MARKER` that we prefill could match when the driver stored nothing.
   * Drivers known to fill in only the low bytes are exempt from that.
   */
  expect(value: bigint, bits: bigint): Step {
    const mask = this.quirks.includes('val_partial') ? bits : bits | HIGH_HALF;
    return { op: 'expect', bytes: answerWith(value), mask: answerWith(mask) };
  }

  private structFor(address: bigint): Buffer {
    const struct = Buffer.alloc(DBG_REGISTER.sizeof);
    writeMatch(struct, this.found.info);
    struct.writeBigUInt64LE(address, DBG_REGISTER.reg);
    return struct;
  }

  /**
   * Builds VIDIOC_DBG_G_REGISTER. Its `size` stays 0: the tw68 driver treats that member as an
   * input, where 0 means a whole register.
   */
  private readCall(address: bigint): IoctlCall {
    const argument = this.structFor(address);
    argument.writeUInt32LE(MARKER, argument.writeUInt32LE(MARKER, DBG_REGISTER.val));
    return { request: VIDIOC_DBG_G_REGISTER, argument, shape: READ_SHAPE };
  }

  /**
   * Decodes the ioctl result at word `start` of `answers` into register `index` of the block.
   * `values` is the block's values viewed as 32-bit words.
   */
  private takeValue(
    answers: Uint32Array,
    start: number,
    block: RegisterBlock,
    values: Uint32Array,
    index: number,
  ): Failure | undefined {
    const reportedSize = answers[start]! <= 8 ? answers[start]! : 0;
    let low = answers[start + VAL]!;
    let high = answers[start + VAL + 1]!;
    if (high === ALL_ONES && low > ALL_ONES - MAX_ERRNO) {
      return this.explainSilence(ALL_ONES - low + 1);
    }
    if (high === MARKER) {
      const untouched = low === MARKER && !this.quirks.includes('val_partial');
      if (untouched || reportedSize === 0 || reportedSize > 4) return VALUE_UNTOUCHED;
      // The driver wrote only the low bytes.
      low %= 2 ** (reportedSize * 8);
      high = 0;
    }
    values[index * 2] = low;
    values[index * 2 + 1] = high;
    block.outcomes[index] = 0;
    const size = block.sizes[index]! || reportedSize;
    // Some drivers report too small a size. Enlarge the size rather than truncate the value.
    const overflows = size > 0 && (high !== 0 || (size < 4 && low >>> (size * 8) !== 0));
    block.sizes[index] = overflows ? Math.max(size, bytesNeeded(block.values[index]!)) : size;
    return undefined;
  }

  private explain(negativeErrno: number, access: 'read' | 'write'): Failure {
    const { quirks, explainSilence, found } = this;
    return explainAccess(-negativeErrno, access, found.info.kind, quirks, explainSilence);
  }
}
