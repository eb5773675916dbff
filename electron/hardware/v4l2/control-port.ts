// Lists, reads and sets the V4L2 controls of one node.
import { FailureError, refusal, type Failure } from '@shared/base/failure';
import {
  CONTROL_FLAGS,
  controlName,
  isAutomatic,
  type Control,
  type ControlFlag,
  type ControlType,
} from '@shared/model/control';
import * as abi from '../abi/controls';
import { readString } from '../abi/ioctl';
import type { Descriptors } from '../system/descriptors';
import { Errno, errnoName } from '../system/errno';
import { DEVICE_GONE } from '../system/explain';
import { ioctlWithEach } from '../system/many-ioctls';
import type { IoctlCall, Step } from '../system/steps';

const { QUERY, MENU, CONTROL } = abi;
const NEXT = abi.V4L2_CTRL_FLAG_NEXT_CTRL | abi.V4L2_CTRL_FLAG_NEXT_COMPOUND;
const MOST_CONTROLS = 1024;
const MOST_ENTRIES = 256;

const TYPES: Record<number, ControlType> = {
  [abi.V4L2_CTRL_TYPE_INTEGER]: 'integer',
  [abi.V4L2_CTRL_TYPE_INTEGER64]: 'integer',
  [abi.V4L2_CTRL_TYPE_BOOLEAN]: 'boolean',
  [abi.V4L2_CTRL_TYPE_MENU]: 'menu',
  [abi.V4L2_CTRL_TYPE_INTEGER_MENU]: 'menu',
  [abi.V4L2_CTRL_TYPE_BUTTON]: 'button',
  [abi.V4L2_CTRL_TYPE_BITMASK]: 'bitmask',
};

const REASONS: Record<number, string> = {
  [Errno.EBUSY]: 'The control is locked. Some controls cannot be set while the chip streams.',
  [Errno.ERANGE]: "The value is outside the control's range.",
  [Errno.EACCES]: 'The control is read-only.',
  [Errno.EINVAL]: 'The driver does not accept this value.',
};

type Request = 'VIDIOC_G_EXT_CTRLS' | 'VIDIOC_S_EXT_CTRLS';

/** A control together with its raw V4L2_CTRL_TYPE_* number. */
type Queried = Control & { kernelType: number };

function parseQuery(struct: Buffer): Queried {
  const bits = struct.readUInt32LE(QUERY.flags);
  const label = readString(struct, QUERY.name, abi.NAME_LENGTH);
  const kernelType = struct.readUInt32LE(QUERY.type);
  const flags = (Object.keys(CONTROL_FLAGS) as ControlFlag[]).filter(
    (flag) => bits & CONTROL_FLAGS[flag],
  );
  return {
    id: struct.readUInt32LE(QUERY.id),
    name: controlName(label),
    label,
    kernelType,
    type: flags.includes('has-payload') ? 'other' : (TYPES[kernelType] ?? 'other'),
    minimum: struct.readBigInt64LE(QUERY.minimum),
    maximum: struct.readBigInt64LE(QUERY.maximum),
    step: struct.readBigUInt64LE(QUERY.step),
    initial: struct.readBigInt64LE(QUERY.default_value),
    flags,
  };
}

function queryOf(id: number): Buffer {
  const struct = Buffer.alloc(QUERY.sizeof);
  struct.writeUInt32LE(id >>> 0, QUERY.id);
  return struct;
}

function isListed(struct: Buffer): boolean {
  const isHeading = struct.readUInt32LE(QUERY.type) === abi.V4L2_CTRL_TYPE_CTRL_CLASS;
  return !isHeading && !(struct.readUInt32LE(QUERY.flags) & abi.V4L2_CTRL_FLAG_DISABLED);
}

function hasValue({ type, flags }: Control): boolean {
  return type !== 'other' && type !== 'button' && !flags.includes('write-only');
}

export class ControlPort {
  /**
   * The controls from the last full listing. Cached because IDs and menus do not change, and
   * enumerating them on a board takes many round trips.
   */
  private known?: Queried[];

  constructor(
    private readonly descriptors: Descriptors,
    readonly node: string,
    /**
     * True for a driver such as uvcvideo, which caches no control values and queries the device
     * even for a control's flags.
     */
    private readonly isAllVolatile: boolean,
  ) {}

  /**
   * Lists the controls and their values. `quietly` skips values that the driver reads from the
   * chip.
   */
  list(quietly: boolean): Control[] {
    if (quietly && this.known && this.isAllVolatile)
      return this.known.map((control) => ({ ...control, isUnread: hasValue(control) }));
    const controls = (this.known =
      quietly && this.known ? this.queryAgain(this.known) : this.queryAll());
    const hasVolatile = controls.some(({ flags }) => flags.includes('volatile'));
    // Reading an "auto" control can reach the chip too: it is the master of a cluster, and the
    // kernel refreshes a volatile cluster as a whole.
    const reachesChip = (control: Control): boolean =>
      control.flags.includes('volatile') || (hasVolatile && isAutomatic(control));
    const isUnread = (control: Control): boolean =>
      quietly && hasValue(control) && reachesChip(control);
    const outcomes = this.read(
      controls.filter((control) => hasValue(control) && !isUnread(control)),
    );
    return controls.map((control) => ({
      ...control,
      ...outcomes.get(control.id),
      ...(isUnread(control) && { isUnread: true }),
    }));
  }

  /** Sets a control, and returns the value that the driver applied, which may differ. */
  set(id: number, value: bigint): bigint {
    const control = this.known?.find((each) => each.id === id);
    if (!control) throw refusal('The chip has no such control');
    const isLong = control.kernelType === abi.V4L2_CTRL_TYPE_INTEGER64;
    const fitted =
      control.type === 'bitmask'
        ? BigInt.asUintN(32, value)
        : BigInt.asIntN(isLong ? 64 : 32, value);
    if (fitted !== value)
      throw refusal(
        `${value} does not fit ${control.name}`,
        `Its range is ${control.minimum} to ${control.maximum}.`,
      );
    const taken = this.transfer('VIDIOC_S_EXT_CTRLS', [control], value);
    if (typeof taken !== 'number') return taken[0]!;
    throw new FailureError(
      this.failureOf(taken) ?? {
        cause: `${control.name} was not set`,
        errno: errnoName(taken),
        cure: REASONS[taken] ?? 'The driver could not write it. A trace shows what was tried.',
        outcomeUnknown: taken === Errno.ETIMEDOUT || undefined,
      },
    );
  }

  /** Steps that reopen the node and set the control to its `value`, for use in a cleanup. */
  stepsToRestore({ id, value }: Control): Step[] {
    return [
      { op: 'open', path: this.node },
      { op: 'ioctl', ...this.callOf('VIDIOC_S_EXT_CTRLS', [{ id }], value) },
    ];
  }

  private failureOf(errno: number): Failure | undefined {
    if (errno !== Errno.ENODEV) return undefined;
    this.descriptors.close(this.node);
    return DEVICE_GONE;
  }

  private queryAll(): Queried[] {
    const { system } = this.descriptors;
    const descriptor = this.descriptors.get(this.node);
    const controls: Queried[] = [];
    for (let id = 0, iterations = 0; iterations < MOST_CONTROLS; iterations++) {
      const struct = queryOf(id | NEXT);
      const errno = -system.ioctl(descriptor, abi.VIDIOC_QUERY_EXT_CTRL, struct);
      if (errno === Errno.EINVAL || errno === Errno.ENOTTY) break;
      if (errno > 0)
        throw new FailureError(
          this.failureOf(errno) ?? {
            cause: `${this.node} does not list its controls`,
            errno: errnoName(errno),
          },
        );
      id = struct.readUInt32LE(QUERY.id);
      if (isListed(struct)) controls.push(this.withMenu(parseQuery(struct)));
    }
    return controls;
  }

  private queryAgain(known: Queried[]): Queried[] {
    const { system } = this.descriptors;
    const descriptor = this.descriptors.get(this.node);
    const request = abi.VIDIOC_QUERY_EXT_CTRL;
    const answers = ioctlWithEach(system, descriptor, request, known.length, (at) =>
      queryOf(known[at]!.id),
    );
    if (answers.some(({ result }) => result < 0)) return this.queryAll();
    return answers.map(({ argument }, at) => {
      const [now, before] = [parseQuery(argument), known[at]!];
      const isSame = now.minimum === before.minimum && now.maximum === before.maximum;
      return isSame ? { ...now, menu: before.menu } : this.withMenu(now);
    });
  }

  /** Adds the entries of a menu control. Indexes that the driver skips fail, and are left out. */
  private withMenu(control: Queried): Queried {
    const { id, type, minimum, maximum, kernelType } = control;
    if (type !== 'menu') return control;
    const entryAt = (at: number): Buffer => {
      const struct = Buffer.alloc(MENU.sizeof);
      struct.writeUInt32LE(id, MENU.id);
      struct.writeUInt32LE((Number(minimum) + at) >>> 0, MENU.index);
      return struct;
    };
    const count = Math.min(Number(maximum - minimum) + 1, MOST_ENTRIES);
    const descriptor = this.descriptors.get(this.node);
    const menu = ioctlWithEach(
      this.descriptors.system,
      descriptor,
      abi.VIDIOC_QUERYMENU,
      count,
      entryAt,
    )
      .filter(({ result }) => result >= 0)
      .map(({ argument }) => ({
        value: BigInt(argument.readUInt32LE(MENU.index)),
        label:
          kernelType === abi.V4L2_CTRL_TYPE_INTEGER_MENU
            ? String(argument.readBigInt64LE(MENU.value))
            : readString(argument, MENU.name, abi.NAME_LENGTH),
      }));
    return { ...control, menu };
  }

  /**
   * Reads the controls in one ioctl. One bad control fails the whole call, so after a failure each
   * control is read separately.
   */
  private read(controls: Queried[]): Map<number, Pick<Control, 'value' | 'error'>> {
    const values = controls.length > 0 ? this.transfer('VIDIOC_G_EXT_CTRLS', controls) : [];
    if (typeof values !== 'number')
      return new Map(controls.map(({ id }, at) => [id, { value: values[at] }]));
    if (controls.length === 1) return new Map([[controls[0]!.id, { error: errnoName(values) }]]);
    return new Map(controls.flatMap((control) => [...this.read([control])]));
  }

  private callOf(name: Request, controls: { id: number }[], value = 0n): IoctlCall {
    const sized = abi.controlListAbi(this.descriptors.system.pointerSize);
    const offsetOf = (at: number): number => sized.list.sizeof + at * CONTROL.sizeof;
    const argument = Buffer.alloc(offsetOf(controls.length));
    argument.writeUInt32LE(controls.length, sized.list.count);
    argument.writeUInt32LE(offsetOf(0), sized.list.controls);
    controls.forEach(({ id }, at) => {
      argument.writeUInt32LE(id, offsetOf(at) + CONTROL.id);
      argument.writeBigInt64LE(value, offsetOf(at) + CONTROL.value64);
    });
    return { request: sized[name], argument, shape: { pointers: [sized.list.controls] } };
  }

  /** Gets or sets controls with one ioctl. Returns their values, or a positive errno. */
  private transfer(name: Request, controls: Queried[], value?: bigint): bigint[] | number {
    const { descriptors } = this;
    const { request, argument, shape } = this.callOf(name, controls, value);
    const result = descriptors.system.ioctl(descriptors.get(this.node), request, argument, shape);
    const entries = argument.subarray(argument.length - controls.length * CONTROL.sizeof);
    if (result < 0) return -result;
    return controls.map(({ kernelType, type }, at) => {
      const whole = entries.readBigInt64LE(at * CONTROL.sizeof + CONTROL.value64);
      if (kernelType === abi.V4L2_CTRL_TYPE_INTEGER64) return whole;
      return type === 'bitmask' ? BigInt.asUintN(32, whole) : BigInt.asIntN(32, whole);
    });
  }
}
