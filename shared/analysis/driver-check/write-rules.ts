// The rules on what a driver writes for its controls, and on when it powers the chip.
import { compareBigints } from '../../base/numbers';
import { count } from '../../base/text';
import { isAutomatic } from '../../model/control';
import { isOneOf } from '../../model/control-ids';
import type {
  ControlTrials,
  Finding,
  IdlePower,
  Observations,
  OrderTrial,
  PoweredTrials,
  ValueTrial,
} from '../../model/driver-check';
import {
  advice,
  describeWrites,
  fail,
  given,
  inWords,
  notChecked,
  pass,
  SOURCES,
  withExample,
  type Rule,
} from './rule';
import { acceptedTrials, findCollision, lastValues, overflows } from './written-values';

function writesSomething({ trials }: ControlTrials): boolean {
  return trials.some(({ writes }) => writes.length > 0);
}

export function sawWrites({ controls }: PoweredTrials): boolean {
  return controls.some(writesSomething);
}

function namesOf(tried: ControlTrials[]): string {
  return inWords(tried.map(({ control }) => control.name));
}

/** Judges the writes of a powered chip, unless there were none at all. */
function ofWrites(judge: (powered: PoweredTrials, seen: Observations) => Finding): Rule['judge'] {
  return (seen) =>
    given(seen.powered, (powered) => {
      if (powered.controls.length === 0)
        return notChecked('It has no standard control that can be set.');
      return sawWrites(powered)
        ? judge(powered, seen)
        : notChecked(
            'No control caused a write. Some drivers write only while they stream, so check with a stream.',
          );
    });
}

function describeTrial(seen: Observations, name: string, { value, writes }: ValueTrial): string {
  return `${name}=${value} wrote ${describeWrites(seen, writes)}.`;
}

/** A control that is part of the mode may be written only when a stream starts, and a driver may run an automatic mode itself. */
function mayBeSilent({ control }: ControlTrials): boolean {
  return (
    control.flags.includes('modify-layout') ||
    isAutomatic(control) ||
    isOneOf(control, 'HFLIP', 'VFLIP', 'LINK_FREQ', 'PIXEL_RATE')
  );
}

function faultsOfControl(tried: ControlTrials): string[] {
  const { control, trials } = tried;
  if (trials.some(({ hasRead }) => hasRead)) return [];
  const refused = trials.filter(({ refusedWith }) => refusedWith !== undefined);
  const valuesOf = (some: ValueTrial[]): string => inWords(some.map(({ value }) => value));
  if (refused.length > 0)
    return [
      `${control.name} was refused with ${refused[0]!.refusedWith!} at ${valuesOf(refused)}.`,
    ];
  if (tried.isIgnoredAtStart)
    return [
      `${control.name} wrote nothing, and a stream's start writes the same with it as without it.`,
    ];
  const forgotten = trials.filter(({ isForgotten }) => isForgotten);
  if (forgotten.length > 0)
    return [
      `${control.name} still read ${control.value!} after it was set to ${valuesOf(forgotten)}, so setting ${control.value!} again writes nothing.`,
    ];
  return writesSomething(tried) || mayBeSilent(tried)
    ? []
    : [`${control.name} wrote nothing at ${valuesOf(trials)}.`];
}

export const controlWrites: Rule = {
  id: 'control-writes',
  question: 'Does each control cause a write while the chip is powered?',
  source: SOURCES.controlFramework,
  change:
    'Handle the control in s_ctrl for every value of its range and return 0, or make it read-only.',
  judge: ofWrites(({ controls }) => {
    const broken = controls.filter((tried) => faultsOfControl(tried).length > 0);
    if (broken.length > 0)
      return fail(
        `Setting ${namesOf(broken)} does not always reach the chip.`,
        broken.flatMap(faultsOfControl),
      );
    const deferred = namesOf(controls.filter((tried) => !writesSomething(tried)));
    const rest =
      deferred && ` Nothing was written for ${deferred}, which may need a running stream.`;
    return pass(`Yes, for ${count(controls.filter(writesSomething).length, 'control')}.${rest}`);
  }),
};

export const asleepWrites: Rule = {
  id: 'asleep-writes',
  question: 'Do controls leave a sleeping chip alone?',
  source: SOURCES.sensorDrivers,
  change: 'In s_ctrl, return 0 without any transfer unless pm_runtime_get_if_in_use() succeeds.',
  judge: ({ asleep }) =>
    given(asleep, (trials) => {
      if (trials.length === 0) return notChecked('It has no standard control that can be set.');
      const active = trials.filter(({ transfers }) => transfers.length > 0);
      if (active.length === 0) return pass(`Yes, for ${count(trials.length, 'control')}.`);
      const evidence = active.map(
        ({ name, value, transfers }) => `${name}=${value} caused ${transfers.join(', ')}.`,
      );
      return active.every(({ woke }) => woke)
        ? advice('The driver powers the chip up to set a control.', evidence)
        : fail('The driver accesses the chip while it is powered down.', evidence);
    }),
};

function faultOfRange(
  tried: ControlTrials,
  all: ControlTrials[],
): { text: string; shown: ValueTrial[] } | undefined {
  const { name } = tried.control;
  const collision = findCollision(tried, all);
  if (collision)
    return { text: `Two values of ${name} leave the registers the same.`, shown: collision };
  const shown = acceptedTrials(tried).sort((a, b) => compareBigints(a.value, b.value));
  return overflows(tried) ? { text: `${name} overflows its register.`, shown } : undefined;
}

export const distinctWrites: Rule = {
  id: 'distinct-writes',
  question: 'Do different values give different writes, across the range?',
  source: SOURCES.controlQuery,
  change: "Write all the value's bits, or narrow the control's range to what its register holds.",
  judge: ofWrites(({ controls }, seen) => {
    const writing = controls.filter(
      (tried) => writesSomething(tried) && !isAutomatic(tried.control),
    );
    const faults = writing.flatMap((tried) => {
      const fault = faultOfRange(tried, writing);
      return fault ? { ...fault, name: tried.control.name } : [];
    });
    if (faults.length === 0) return pass(`Yes, for ${count(writing.length, 'control')}.`);
    return fail(
      faults.map(({ text }) => text).join(' '),
      faults.flatMap(({ name, shown }) => shown.map((trial) => describeTrial(seen, name, trial))),
    );
  }),
};

/**
 * Describes both orders if they leave a register with different values. That is not certain if one
 * transfer only runs on into the other's register, since some chips ignore the low bit of an address.
 */
function faultOfOrder(
  seen: Observations,
  { settings, writes }: OrderTrial,
): { text: string; isCertain: boolean } | [] {
  if (!writes) return [];
  const reversed = lastValues(writes[1]);
  const differing = [...lastValues(writes[0]).values()].filter(
    ({ address, value }) => (reversed.get(address)?.value ?? value) !== value,
  );
  if (differing.length === 0) return [];
  const [one, other] = settings.map(({ name, value }) => `${name}=${value}`) as [string, string];
  const ofReversed = differing.map(({ address }) => reversed.get(address)!);
  return {
    text: `${one} and then ${other} leaves ${describeWrites(seen, differing)}. The other order leaves ${describeWrites(seen, ofReversed)}.`,
    isCertain: differing.some(({ first }, at) => first === ofReversed[at]!.first),
  };
}

export const sharedBits: Rule = {
  id: 'shared-bits',
  question: "Do controls keep each other's bits?",
  source: withExample(SOURCES.controlFramework),
  change:
    "Change only the control's own bits, or compute the register from both controls whenever either changes.",
  judge: ofWrites(({ orders }, seen) => {
    const faults = orders.flatMap((order) => faultOfOrder(seen, order));
    const evidence = faults.map(({ text }) => text);
    if (faults.some(({ isCertain }) => isCertain))
      return fail(
        'What the chip holds depends on the order in which two controls are set.',
        evidence,
      );
    if (faults.length > 0)
      return advice(
        "One control's write runs on into another's register, if the chip counts its addresses in bytes.",
        evidence,
      );
    const unknown = orders
      .filter(({ writes }) => !writes)
      .map(({ settings }) => inWords(settings.map(({ name }) => name)));
    if (unknown.length > 0)
      return notChecked(
        `The orders cannot be compared for ${unknown.join(', or ')}, since one changes the other's value.`,
      );
    return pass(
      orders.length > 0
        ? `The order makes no difference for ${count(orders.length, 'pair')} of controls that could interfere.`
        : 'No two controls change the same register.',
    );
  }),
};

const IDLE_FINDINGS: Record<IdlePower, Finding> = {
  sleeps: pass('Runtime PM suspends it, also after its controls were set.'),
  'no-runtime-pm': advice(
    'The driver does not use runtime PM, so nothing shows whether the sensor powers down.',
  ),
  'never-sleeps': fail('It stays powered although nothing streams or keeps it powered.', [
    'power/runtime_status stayed "active", with power/control at "auto".',
  ]),
  'stays-on-after-controls': fail(
    'It was asleep at first, but stays powered since its controls were set.',
    ['power/runtime_status stayed "active" after power/control was back at "auto".'],
  ),
};

export const idlePower: Rule = {
  id: 'idle-power',
  question: 'Does an idle sensor power down?',
  source: SOURCES.sensorDrivers,
  change:
    'Use runtime PM, and pair each reference taken in probe or s_ctrl with a pm_runtime_put().',
  judge: (seen) => given(seen.idlePower, (state) => IDLE_FINDINGS[state]),
};
