// Sets a sensor's controls under a trace, to see what its driver writes.
import { sharedRegisters } from '@shared/analysis/driver-check/written-values';
import { attempt, FailureError, refusal } from '@shared/base/failure';
import { isAutomatic, type Control } from '@shared/model/control';
import { isOneOf } from '@shared/model/control-ids';
import type {
  AsleepTrial,
  ControlTrials,
  OrderTrial,
  PoweredTrials,
  ValueTrial,
} from '@shared/model/driver-check';
import { describeError, textOfEvent } from '@shared/model/trace/describe';
import { isOnBus, type TraceEvent } from '@shared/model/trace/event';
import { wireForTrace } from '@shared/model/trace/wire';
import type { Sensor } from './sensor';
import {
  anotherValue,
  enterManualMode,
  isTestable,
  testableOf,
  valuesToCheck,
} from './tested-controls';

/** The errnos with which a driver's own code rejects a value. Others come from the bus or the device. */
const REFUSALS = ['EINVAL', 'ERANGE'];
const MOST_TRANSFERS_SHOWN = 4;

/** Sets a control and returns what the driver wrote. Throws if the chip did not take a transfer. */
export function tryValue(sensor: Sensor, { id, name }: Control, asked: bigint): ValueTrial {
  sensor.skipEvents();
  const set = attempt(() => sensor.set(id, asked));
  if (!set.ok && set.failure.outcomeUnknown) throw new FailureError(set.failure);
  const events = sensor.events();
  const failed = events.find(({ origin, error }) => origin === 'caused' && error !== undefined);
  if (failed)
    throw new FailureError({
      cause: `The chip did not answer when ${name} was set`,
      errno: failed.error,
    });
  if (set.ok) return { value: set.value, writes: sensor.writesIn(events) };
  if (!REFUSALS.includes(set.failure.errno ?? '')) throw new FailureError(set.failure);
  const hasRead = events.some(({ kind, origin }) => kind === 'read' && origin === 'caused');
  return { value: asked, writes: [], refusedWith: set.failure.errno, hasRead };
}

/** Gives exposure its widest range, and keeps a change of the blanking from clamping it. */
function makeRoom(sensor: Sensor, control: Control): void {
  if (!isOneOf(control, 'EXPOSURE', 'VBLANK')) return;
  const isExposure = isOneOf(control, 'EXPOSURE');
  const other = testableOf(sensor.list(), isExposure ? 'VBLANK' : 'EXPOSURE');
  if (other) attempt(() => sensor.set(other.id, isExposure ? other.maximum : other.minimum));
}

async function tryControl(sensor: Sensor, listed: Control): Promise<ControlTrials> {
  await sensor.pause(0);
  makeRoom(sensor, listed);
  const control = sensor.list().find(({ id }) => id === listed.id)!;
  const trials: ValueTrial[] = [];
  let present = control.value;
  for (const value of valuesToCheck(control)) {
    await sensor.pause(0);
    const trial = tryValue(sensor, control, value);
    // The kernel does not call the driver for the value that a control already has.
    if (trial.value === present && !trial.refusedWith) continue;
    const { value: kept = trial.value } = sensor.list().find(({ id }) => id === control.id)!;
    trials.push({ ...trial, isForgotten: !trial.refusedWith && kept !== trial.value });
    if (!trial.refusedWith) present = kept;
  }
  return { control, trials };
}

function tryOrders(sensor: Sensor, pair: [Control, Control], reset: () => void): OrderTrial {
  const values = pair.map(anotherValue);
  const setIn = (order: number[]): { writes: ValueTrial['writes']; ended: string } => {
    const writes = order.flatMap((at) => tryValue(sensor, pair[at]!, values[at]!).writes);
    const now = sensor.list();
    reset();
    return {
      writes,
      ended: pair.map(({ id }) => now.find((each) => each.id === id)?.value).join(),
    };
  };
  const [inOrder, reversed] = [setIn([0, 1]), setIn([1, 0])];
  return {
    settings: pair.map(({ name }, at) => ({ name, value: values[at]! })) as OrderTrial['settings'],
    writes: inOrder.ended === reversed.ended ? [inOrder.writes, reversed.writes] : undefined,
  };
}

export async function observePowered(
  sensor: Sensor,
  found: Control[],
  mayChange: (control: Control) => boolean = () => true,
): Promise<PoweredTrials> {
  sensor.skipEvents();
  const { controls: base, reset } = enterManualMode(sensor, found);
  const tested = base.filter((control) => isTestable(control) && mayChange(control));
  const controls: ControlTrials[] = [];
  for (const control of tested) {
    controls.push(await tryControl(sensor, control));
    reset();
  }
  const orders: OrderTrial[] = [];
  for (const [at, first] of tested.entries()) {
    for (const [other, second] of tested.entries()) {
      // Switching an automatic mode rightly rewrites the registers of the controls that it governs.
      if (other <= at || [first, second].some(isAutomatic)) continue;
      const isTimingPair = [first, second].every((each) => isOneOf(each, 'EXPOSURE', 'VBLANK'));
      if (!isTimingPair && sharedRegisters(controls[at]!, controls[other]!).length === 0) continue;
      await sensor.pause(0);
      orders.push(tryOrders(sensor, [first, second], reset));
    }
  }
  return { controls, orders };
}

function describeTransfer(sensor: Sensor, event: TraceEvent): string {
  const addressBytes = wireForTrace(sensor.target.chip)?.addressBytes;
  const { address, value } = textOfEvent(event, { map: { registers: [] }, addressBytes });
  const transfer =
    event.kind === 'write' ? `a write of ${address}=${value}` : `a read of ${address}`;
  return event.error === undefined ? transfer : `${transfer}, ${describeError(event)!}`;
}

export async function observeAsleep(sensor: Sensor): Promise<AsleepTrial[]> {
  const trials: AsleepTrial[] = [];
  // Automatic modes are skipped. When one is switched off, the control framework itself reads the
  // chip, in update_from_auto_cluster(), and the driver is not to blame for that.
  for (const control of sensor.list().filter((each) => isTestable(each) && !isAutomatic(each))) {
    await sensor.pause(0);
    sensor.skipEvents();
    if (!sensor.isAsleep) break;
    const value = anotherValue(control);
    attempt(() => sensor.set(control.id, value));
    const events = sensor.events();
    const transfers = events.filter((event) => isOnBus(event) && event.origin === 'caused');
    if (transfers.length > 0 && !sensor.tracesPower && transfers.every(({ error }) => !error))
      throw refusal(
        `Setting ${control.name} reached the chip, but a kernel before 6.9 does not show whether the driver woke it first`,
      );
    trials.push({
      name: control.name,
      value,
      transfers: transfers
        .slice(0, MOST_TRANSFERS_SHOWN)
        .map((event) => describeTransfer(sensor, event)),
      woke: events.some(({ kind }) => kind === 'power'),
    });
  }
  return trials;
}
