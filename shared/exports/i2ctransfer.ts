import { valueToBytes } from '../bits';
import { refusal } from '../failure';
import type { StepList } from '../imports/imported';
import { hex } from '../numbers';
import type { ValueStep } from '../steps';
import { scriptHead, sleepLine, variable } from './shell';
import type { ExportTarget } from './target';
import {
  checkAddresses,
  highestAddress,
  perRegister,
  sized,
  withoutGaps,
  type Action,
} from './writes';

const TOOL = 'i2ctransfer -f -y "$BUS"';

function addressWidth(actions: Action[], stated: number | undefined): number {
  if (stated !== undefined) return stated;
  const highest = highestAddress(actions);
  if (highest > 0xffn && highest <= 0xffffn) return 16;
  throw refusal(
    'The addresses do not show how many bytes the chip takes for one',
    'Give their width (--address-bits).',
  );
}

function message(bytes: string[]): string {
  return `${TOOL} w${bytes.length}@"$ADDR" ${bytes.join(' ')}`;
}

/** Leaves the bytes in $1 and on. `set -- $(...)` alone would hide a failed read from `set -e`. */
function readLines(pointer: string[], size: number, stopBeforeRead = false): string[] {
  const read = stopBeforeRead ? `&& ${TOOL} r${size}@"$ADDR"` : `r${size}`;
  return [`old=$(${message(pointer)} ${read})`, 'set -- $old'];
}

function writeLines(step: ValueStep, addressBits: number, target: ExportTarget): string[] {
  const { address, value, mask, spread, size = 1 } = sized(step, target.valueBits);
  const order = spread ?? target.byteOrder ?? 'big';
  const pointer = valueToBytes(address, addressBits / 8, 'big').map((byte) => hex(byte));
  const bytes = valueToBytes(value, size, order).map((byte) => hex(byte));
  // The bytes alone do not say which number they make, so the reader goes by this comment.
  const shape = `${spread ? '' : 'one register, '}${order === 'big' ? 'high' : 'low'} byte first`;
  const comment = size > 1 ? ` # ${shape}` : '';
  if (mask === undefined) return [message([...pointer, ...bytes]) + comment];
  const merged = valueToBytes(~mask, size, order).map(
    (kept, index) => `$((($${index + 1} & ${hex(kept)}) | ${bytes[index]!}))`,
  );
  return [
    ...readLines(pointer, size, target.stopBeforeRead),
    message([...pointer, ...merged]) + comment,
  ];
}

export function writeI2ctransfer(list: StepList, target: ExportTarget): string {
  const { bus, busAddress, valueBits } = target;
  const steps = withoutGaps(list.steps);
  // For an unknown chip a spread value stays one transfer, as its driver would send it.
  const actions = valueBits === undefined ? steps : perRegister(steps, valueBits);
  const addressBits = addressWidth(actions, target.addressBits);
  checkAddresses(actions, addressBits);
  const head = [
    ...scriptHead(target.name),
    `# Register addresses have ${addressBits} bits.`,
    variable('BUS', bus?.toString(), 'the number of the I2C bus'),
    variable('ADDR', busAddress === undefined ? undefined : hex(busAddress), 'the 7-bit address'),
  ];
  const body = actions.flatMap((action) =>
    action.kind === 'delay' ? [sleepLine(action)] : writeLines(action, addressBits, target),
  );
  return `${head.join('\n')}\n\n${body.join('\n')}\n`;
}
