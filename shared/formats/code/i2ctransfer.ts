import { valueToBytes, type ByteOrder } from '../../base/bits';
import { refusal } from '../../base/failure';
import { hex } from '../../base/numbers';
import { inRuns } from '../../base/runs';
import type { StepList, ValueStep } from '../../model/sequence-step';
import { busAddressOf } from '../../model/several-chips';
import { scriptHead, sleepLine, variable } from './shell';
import type { ExportTarget } from './target';
import {
  checkAddresses,
  highestAddress,
  perRegister,
  sized,
  valuesOf,
  withoutGaps,
  type Action,
} from './writes';

const TOOL = 'i2ctransfer -f -y "$BUS"';

function addressWidth(actions: Action[], stated: number | undefined): number {
  if (stated !== undefined) return stated;
  const highest = highestAddress(actions);
  if (highest > 0xffn && highest <= 0xffffn) return 16;
  throw refusal(
    'The register address width cannot be worked out from the addresses',
    'Give the address width.',
    'giveAddressWidth',
  );
}

function message(chip: string, bytes: string[]): string {
  return `${TOOL} w${bytes.length}@${chip} ${bytes.join(' ')}`;
}

/**
 * Shell lines that read a register and leave its bytes in $1, $2 and so on. The output goes through
 * a variable, because `set -- $(...)` would hide a failed read from `set -e`.
 */
function readLines(
  chip: string,
  pointer: string[],
  size: number,
  stopBeforeRead = false,
): string[] {
  const read = stopBeforeRead ? `&& ${TOOL} r${size}@${chip}` : `r${size}`;
  return [`old=$(${message(chip, pointer)} ${read})`, 'set -- $old'];
}

function orderOf({ spread }: ValueStep, target: ExportTarget): ByteOrder {
  return spread ?? target.byteOrder ?? 'big';
}

function bytesOf(step: ValueStep, target: ExportTarget): string[] {
  const { value, size = 1 } = sized(step, target.valueBits);
  return valueToBytes(value, size, orderOf(step, target)).map((byte) => hex(byte));
}

function writeLines(steps: ValueStep[], addressBits: number, target: ExportTarget): string[] {
  const step = sized(steps[0]!, target.valueBits);
  const { address, mask, spread, size = 1 } = step;
  const chip = step.busAddress === undefined ? '"$ADDR"' : hex(step.busAddress);
  const order = orderOf(step, target);
  const pointer = valueToBytes(address, addressBits / 8, 'big').map((byte) => hex(byte));
  const bytes = steps.flatMap((each) => bytesOf(each, target));
  // The bytes of an I2C message do not show their byte order, or whether they are one register. A
  // comment in the generated script records both, so that the script can be imported again.
  const isOneRegister = !spread && steps.length === 1;
  const shape = `${isOneRegister ? 'one register, ' : ''}${order === 'big' ? 'high' : 'low'} byte first`;
  const comment = size > 1 ? ` # ${shape}` : '';
  if (mask === undefined) return [message(chip, [...pointer, ...bytes]) + comment];
  const merged = valueToBytes(~mask, size, order).map(
    (kept, index) => `$((($${index + 1} & ${hex(kept)}) | ${bytes[index]!}))`,
  );
  return [
    ...readLines(chip, pointer, size, target.stopBeforeRead),
    message(chip, [...pointer, ...merged]) + comment,
  ];
}

/** Whether `step` is appended to the same I2C message as the step `before` it. */
function continuesFrom(before: Action, step: Action): boolean {
  if (before.kind !== 'value' || step.kind !== 'value' || !step.continues) return false;
  const isNext = before.address + BigInt(before.size ?? 1) === step.address;
  return (
    isNext &&
    before.busAddress === step.busAddress &&
    before.mask === undefined &&
    step.mask === undefined
  );
}

export function writeI2ctransfer(list: StepList, target: ExportTarget): string {
  const { bus, busAddress, valueBits } = target;
  // A value that is spread over consecutive addresses stays one message, as a driver sends it.
  const actions = withoutGaps(list.steps).flatMap((step) =>
    'spread' in step && step.spread ? [step] : perRegister([step], valueBits),
  );
  const widths = new Map<number | undefined, number>();
  for (const chip of list.chips ?? [{ busAddress: undefined, addressBits: undefined }]) {
    const own = actions.filter((step) => busAddressOf(step) === chip.busAddress);
    widths.set(chip.busAddress, addressWidth(own, chip.addressBits ?? target.addressBits));
    checkAddresses(own, widths.get(chip.busAddress)!);
  }
  const address = busAddress === undefined ? undefined : hex(busAddress);
  const head = [
    ...scriptHead(target.name),
    ...[...widths].map(
      ([chip, bits]) => `# Register addresses ${chip ? `of ${hex(chip)} ` : ''}have ${bits} bits.`,
    ),
    variable('BUS', bus?.toString(), 'the number of the I2C bus'),
    ...(list.chips ? [] : [variable('ADDR', address, 'the 7-bit address')]),
  ];
  const body = inRuns(actions, continuesFrom).flatMap((run) =>
    run[0].kind === 'delay'
      ? [sleepLine(run[0])]
      : writeLines(valuesOf(run), widths.get(run[0].busAddress)!, target),
  );
  return `${head.join('\n')}\n\n${body.join('\n')}\n`;
}
