// Finds the registers that a driver treats as one value, and those that its controls set.
import type { ByteOrder } from '../../base/bits';

import { Unknown, type Value } from '../../formats/interpreter/memory';
import {
  bitsOf,
  bytesOf,
  computedFrom,
  fromBytes,
  isUnknown,
  tagsOf,
  unknownFrom,
  type Int,
} from '../../formats/interpreter/symbolic';
import type { CFunction } from '../../formats/interpreter/syntax';
import { Bus, controlNumber, type Access, type BusSetup } from './bus';
import type { Driver } from './driver';

/** An unknown number that the driver writes to one register, or to several that are adjacent. */
export interface WrittenValue {
  address: bigint;
  size: number;
  byteOrder?: ByteOrder;
  /** The write of its first register. */
  access: Access;
  data: Int[];
}

/** Returns the order in which the bytes hold one number, if each has some of its bits. */
export function byteOrderOf(bytes: Int[]): ByteOrder | undefined {
  if (bytes.length < 2 || bytes.length > 4 || bytes.some((byte) => typeof byte === 'bigint'))
    return undefined;
  return (['big', 'little'] as const).find((order) => {
    const whole = bitsOf(fromBytes(order === 'big' ? bytes.toReversed() : bytes));
    const places = whole.flatMap((bit, at) =>
      isUnknown(bit) ? { origin: bit.origin, shift: at - bit.at } : [],
    );
    return places.every(
      ({ origin, shift }) => origin === places[0]!.origin && shift === places[0]!.shift,
    );
  });
}

/** Groups the unknown numbers that one run writes. `step` is the distance between registers. */
export function writtenValues(accesses: Access[], size: number, step: number): WrittenValue[] {
  const parts = accesses
    .filter(({ kind, data }) => kind === 'write' && data.some((byte) => typeof byte !== 'bigint'))
    .flatMap((access) =>
      typeof access.address === 'bigint' ? { ...access, address: access.address, access } : [],
    );
  // Of two writes to a register, as in two branches, the first stands for both.
  const firsts = parts.filter(
    (part, at) => parts.findIndex(({ address }) => address === part.address) === at,
  );
  const sorted = firsts.sort((a, b) => Number(a.address - b.address));
  const values: WrittenValue[] = [];
  for (const { address, data, access } of sorted) {
    const last = values.at(-1);
    const isNext = last && address === last.address + BigInt((last.size / size) * step);
    const joined = isNext ? [...last.data, ...data] : [];
    const byteOrder = byteOrderOf(joined);
    if (byteOrder) Object.assign(last!, { size: joined.length, byteOrder, data: joined });
    else values.push({ address, size: data.length, byteOrder: byteOrderOf(data), access, data });
  }
  return values.filter((value) => value.byteOrder ?? value.size === size);
}

const TAG = 'the control';

interface Control {
  name: string;
  id?: string;
  /** Matches the function that sets it, in frameworks that have one for each control. */
  setter?: RegExp;
  /** The name if the driver adds the frame's height or width to the control's value. */
  total?: [member: RegExp, name: string];
  /** The setter's argument has the value in this many low bytes, and another above them. */
  lowBytes?: number;
}

const CONTROLS: Control[] = [
  { name: 'EXPOSURE', id: 'V4L2_CID_EXPOSURE', setter: /_s(et)?_(exp|exposure|integration_time)$/ },
  // Ingenic's framework passes the exposure and the gain in one word.
  { name: 'EXPOSURE', setter: /_set_expo$/, lowBytes: 2 },
  { name: 'ANALOG_GAIN', id: 'V4L2_CID_ANALOGUE_GAIN', setter: /_set_analog_gain$/ },
  { name: 'DIGITAL_GAIN', id: 'V4L2_CID_DIGITAL_GAIN' },
  { name: 'GAIN', id: 'V4L2_CID_GAIN', setter: /_s(et)?_gain$/ },
  { name: 'VBLANK', id: 'V4L2_CID_VBLANK', total: [/height/, 'FRAME_LENGTH'] },
  { name: 'HBLANK', id: 'V4L2_CID_HBLANK', total: [/width/, 'LINE_LENGTH'] },
];

/** Returns the arguments with which a function handles the control, if it may do that. */
function argumentsFor(
  { name, parameters }: CFunction,
  control: Control,
): (Value | undefined)[] | undefined {
  const own = bytesOf(unknownFrom({ tags: new Set([TAG]) }), control.lowBytes ?? 4);
  const value = fromBytes([...own, ...bytesOf(computedFrom(), 4 - own.length)]);
  if (parameters.length === 2 && control.setter?.test(name) && !parameters[1]!.type.isPointer)
    return [undefined, value];
  if (!control.id || parameters.length !== 1 || parameters[0]!.type.name !== 'v4l2_ctrl')
    return undefined;
  const struct = new Unknown();
  struct.member('id').value = controlNumber(control.id);
  struct.member('val').value = value;
  return [struct];
}

export interface ControlValue extends WrittenValue {
  name: string;
  /** All the accesses of the handler, which show the page that it has selected. */
  accesses: Access[];
}

/** Finds the register behind each control whose value goes to exactly one, or to one wide value. */
export function findControlValues(
  driver: Driver,
  setup: BusSetup,
  size: number,
  step: number,
): ControlValue[] {
  const found = CONTROLS.flatMap((control) => {
    const candidates = [...driver.functions.values()].flatMap((called) => {
      const args = argumentsFor(called, control);
      const accesses = args ? new Bus(driver, setup).run(called, args).accesses : [];
      const dependent = accesses.filter(
        ({ kind, data }) => kind === 'write' && tagsOf(...data).has(TAG),
      );
      if (dependent.length === 0) return [];
      const values = writtenValues(dependent, size, step);
      const [value] = values;
      const isCovered = ({ address }: Access): boolean =>
        typeof address === 'bigint' &&
        address >= value!.address &&
        address < value!.address + BigInt((value!.size / size) * step);
      return [
        values.length === 1 && dependent.every(isCovered) ? { ...value!, accesses } : undefined,
      ];
    });
    const [first] = candidates;
    if (
      !first ||
      candidates.some((each) => each?.address !== first.address || each.size !== first.size)
    )
      return [];
    const [member, total] = control.total ?? [];
    const isTotal = [...tagsOf(...first.data)].some((tag) => member?.test(tag));
    return { ...first, name: isTotal ? total! : control.name };
  });
  return found.filter(
    (value, at) => found.findIndex(({ address }) => address === value.address) === at,
  );
}
