import { bytesToValue, valueToBytes, type ByteOrder } from '../base/bits';
import type { Problem, Reading } from './reading';
import { readings, type RegisterBlock } from './register-block';
import type { TraceColumns } from './trace-columns';
import { inHalfOrder, type WireFormat } from './wire-format';

/** A register value that a dump recorded, or that a sequence writes. */
export interface ValueStep {
  kind: 'value';
  address: bigint;
  value: bigint;
  /** The value's width in bytes. Set only if the source states it. */
  size?: number;
  /**
   * The byte order, set only if the value's bytes lie at consecutive addresses, as with CCI_REG16.
   */
  spread?: ByteOrder;
  /** The bits to change. `value` is already shifted into position, and has no bits outside them. */
  mask?: bigint;
  /** This write continues the previous step's bus message, at the address where that one ends. */
  continues?: boolean;
  /** The I2C address of the chip to write to. Set only in a sequence for several chips. */
  busAddress?: number;
  /** For a write taken from a trace: the length in milliseconds of a long pause before it. */
  pauseMs?: number;
}

export interface DelayStep {
  kind: 'delay';
  ms: number;
  /** The delay is a pause seen in a trace, which generated code shows only as a comment. */
  isComment?: boolean;
}

/** A register that a dump has no value for. */
export interface GapStep {
  kind: 'gap';
  address: bigint;
  problem: Problem;
}

/** One entry of a dump or sequence. Order and repeats matter: steps are never sorted or merged. */
export type Step = ValueStep | DelayStep | GapStep;

function stepOfReading({ address, size, value, problem }: Reading): Step {
  return problem
    ? { kind: 'gap', address, problem }
    : { kind: 'value', address, value, size: size || undefined };
}

export function stepsOfBlock(block: RegisterBlock): Step[] {
  return Array.from(readings(block), stepOfReading);
}

/**
 * Converts a value that spans consecutive addresses to the chip's byte order. The bytes keep their
 * order on the wire, but are regrouped as the chip's wide registers interpret them.
 */
export function inByteOrder(
  step: ValueStep,
  format: Pick<WireFormat, 'byteOrder' | 'lowHalfFirst'>,
  registerSize?: number,
): ValueStep {
  const { size, spread, value, mask } = step;
  const order = format.byteOrder;
  if (!spread || size === undefined) return step;
  const regroup = (whole: bigint): bigint =>
    inHalfOrder(bytesToValue(valueToBytes(whole, size, spread), order), registerSize, format);
  return { ...step, spread: order, value: regroup(value), mask: mask && regroup(mask) };
}

/** A chip that a file identifies by its I2C address. */
export interface AddressedChip {
  busAddress: number;
  addressBits?: number;
}

export interface StepList {
  kind: 'dump' | 'sequence';
  /** The name of the table or of the chip, if the file gives one. */
  name?: string;
  /** The I2C bus that the file says the steps are for. */
  bus?: number;
  busAddress?: number;
  addressBits?: number;
  /** In a sequence for several chips: the chips that it addresses, in order of first use. */
  chips?: AddressedChip[];
  steps: Step[];
  /**
   * The steps may really be a sequence of writes. They count as a register dump only because the
   * file does not show which they are.
   */
  mayBeProgram?: boolean;
  /**
   * The file gives the actual bus messages, so a multi-register value is sent as one message
   * whatever the chip.
   */
  inMessages?: boolean;
  /** How many lines look like steps, but could not be read. */
  lostSteps?: number;
  /** All the events of the trace, if the steps are a trace's writes. */
  trace?: TraceColumns;
}
