// The state of applying one file to one chip. It outlasts a look at the chip between two steps.
import { create } from 'zustand';
import { planApply, type ApplyPlan } from '@shared/analysis/apply/plan';
import { findRepeats } from '@shared/analysis/apply/repeats';
import { planAcross } from '@shared/analysis/apply/several';
import { stepsFor } from '@shared/analysis/apply/steps-for';
import type { Noise } from '@shared/analysis/compare/diff';
import { partyOfSaved, reachableSpans, type FileParty } from '@shared/analysis/compare/parties';
import { attempt, type Failure } from '@shared/base/failure';
import { compareBigints, hex } from '@shared/base/numbers';
import { liveAccess } from '@shared/contract/live-access';
import type { Span } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import type { ChipStep, WriteStep } from '@shared/model/chip-step';
import { firstWord } from '@shared/model/find-chip';
import { allChips } from '@shared/model/inventory';
import { placeValue } from '@shared/model/value-placement';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { accessPath } from '../../state/cells/live-cells';
import { chipSource } from '../../state/current-source';
import { chipsOfContent, kindsOfFile } from '../../state/file-chip';
import { useHost } from '../../state/host';
import { joinCells } from '../../state/named-values';
import { readSpans } from '../../state/read-spans';
import type { LiveSource, Source } from '../../state/source';
import { messageAt, stepKey, type Progress } from './progress';

export type StepOutcome = 'written' | 'unchecked' | 'differs' | 'failed' | 'unknown';

export type Targets = [LiveSource, ...LiveSource[]];

export interface Run extends Progress {
  file: Source;
  /** One for each bus address of the file, or else just one. */
  targets: Targets;
  /** Why the file cannot be applied to this chip. The plan is then empty. */
  refusal?: Failure;
  noise?: Noise;
  outcomes: ReadonlyMap<number, StepOutcome>;
  /** The user has read the plan's warnings. */
  meant: boolean;
}

interface RunStore {
  run?: Run;
  /** Only the registers that were selected in the file. */
  only?: Span;
  verify: boolean;
  busy: boolean;
}

export const useRun = create<RunStore>(() => ({ verify: true, busy: false }));

const NO_PLAN: ApplyPlan = { steps: [], restores: false, leftOut: {}, warnings: [] };

/** No step is done, and none is hidden. The user's choice of steps stays. */
export const FROM_THE_TOP = {
  next: 0,
  outcomes: new Map(),
  alike: undefined,
} satisfies Partial<Run>;

export function changeRun(changes: Partial<Run>): void {
  useRun.setState(({ run }) => ({ run: run && { ...run, ...changes } }));
}

function partyOf({ name, file, saved }: Source): FileParty {
  return file!.content.kind === 'snapshot' ? partyOfSaved(saved!) : { name, list: file!.content };
}

export function writableChips(): Chip[] {
  const { inventory } = useHost.getState();
  return inventory ? allChips(inventory).filter((chip) => chip.writable) : [];
}

/** The chip that the user chose for the file, or else the likeliest. */
function soleTarget(source: Source): LiveSource | undefined {
  const chips = writableChips();
  const { file, saved, name } = source;
  const kinds = kindsOfFile(file!, saved!);
  const content = file!.content;
  const busAddress =
    content.kind === 'snapshot' ? saved!.converted?.busAddress : content.busAddress;
  const likely = (): Chip | undefined =>
    chips.find((chip) => chip.name === name) ??
    chips.find((chip) => kinds.includes(chip.entry ?? firstWord(chip.name))) ??
    chips.find(({ i2c }) => i2c && i2c.address === busAddress);
  const chip = file!.chip === undefined ? likely() : chips.find(({ key }) => key === file!.chip);
  return chip && chipSource(chip.key);
}

/** Unset until there is a chip for all of the file. Of several, the user must have chosen each. */
export function targetsOf(source: Source): Targets | undefined {
  const { content, matches } = source.file!;
  const keys = writableChips().map(({ key }) => key);
  const matched = chipsOfContent(content)?.map(({ busAddress }) => {
    const key = matches?.[hex(busAddress)] ?? '';
    return keys.includes(key) ? chipSource(key) : undefined;
  });
  const targets = matched ?? [soleTarget(source)];
  return targets.includes(undefined) ? undefined : (targets as Targets);
}

export function targetOfStep(targets: Targets, step: ChipStep): LiveSource {
  const key = 'address' in step ? step.on?.key : undefined;
  return targets.find(({ chip }) => chip.key === key) ?? targets[0];
}

/** Each chip once, though it may have several of the file's addresses. */
export function distinctTargets({ targets }: Run): LiveSource[] {
  return [...new Map(targets.map((target) => [target.id, target])).values()];
}

function planFor(file: Source, targets: Targets, noise: Noise | undefined): ApplyPlan {
  const party = partyOf(file);
  if ('list' in party && party.list.chips) {
    const matches = party.list.chips.map(
      ({ busAddress }, index) => [busAddress, targets[index]!] as const,
    );
    return planAcross(party.list, new Map(matches));
  }
  const { only } = useRun.getState();
  return planApply(targets[0].chip, targets[0].map, party, { only: only && [only], noise });
}

export function planRun(file: Source, targets: Targets, noise?: Noise): Run {
  const planned = attempt(() => planFor(file, targets, noise));
  const outcome = planned.ok
    ? { plan: planned.value }
    : { plan: NO_PLAN, refusal: planned.failure };
  const fresh = { ...FROM_THE_TOP, leftOut: new Set<bigint>(), meant: false };
  return { file, targets, noise, ...outcome, ...fresh };
}

/** Whether a run was planned for this file, and for this chip as it is addressed now. */
export function isRunOf(run: Run | undefined, file: Source, targets: Targets): run is Run {
  const pathsOf = (all: Targets): string =>
    all.map(({ id, chip }) => `${id} ${accessPath(chip)}`).join();
  return (
    run !== undefined && run.file.saved === file.saved && pathsOf(run.targets) === pathsOf(targets)
  );
}

/** Plans anew under another map's rules. What was left out stays so, and what was done stays done. */
export function followMap(run: Run, targets: Targets): void {
  const fresh = planRun(run.file, targets, run.noise);
  const keysOf = ({ plan }: Run): string => plan.steps.map((_, at) => stepKey(plan, at)).join();
  const { leftOut, meant, next, outcomes, alike } = run;
  const progress = keysOf(fresh) === keysOf(run) ? { next, outcomes, alike } : {};
  useRun.setState({ run: { ...fresh, leftOut, meant, ...progress } });
}

/** Whatever became of this step and the later ones before, they are to be written now. */
export function goOnAt(run: Run, next: number): void {
  changeRun({ next, outcomes: new Map([...run.outcomes].filter(([index]) => index < next)) });
}

export function chooseSteps(run: Run, indexes: Iterable<number>, chosen: boolean): void {
  const leftOut = new Set(run.leftOut);
  const done = new Set<number>();
  for (const index of indexes) {
    if (done.has(index)) continue;
    for (const part of messageAt(run.plan.steps, index)) {
      done.add(part);
      leftOut[chosen ? 'delete' : 'add'](stepKey(run.plan, part));
    }
  }
  changeRun({ leftOut });
}

/** One piece of work on the chip at a time. */
export async function whileBusy(work: () => Promise<void>): Promise<void> {
  if (useRun.getState().busy) return;
  useRun.setState({ busy: true });
  await work().finally(() => useRun.setState({ busy: false }));
}

/** For each step, whether another writes the same register, which may then be a data port. */
export function repeatedSteps({ plan, targets }: Run): boolean[] {
  const refs = plan.steps.map((step) => ('address' in step ? step : undefined));
  return findRepeats((step: WriteStep) => targetOfStep(targets, step).chip, refs).map(
    ({ earlier, later }) => earlier || later,
  );
}

function spansOf(run: Run, { chip }: LiveSource): Span[] {
  const repeated = repeatedSteps(run);
  const parts = stepsFor(chip.key, chip.key, run.plan.steps).flatMap((step, index) =>
    'address' in step && !repeated[index] ? placeValue(chip, step).parts : [],
  );
  return reachableSpans(
    chip,
    [...new Set(parts.map(({ address }) => address))].sort(compareBigints),
  );
}

function chipHas({ chip, cells }: LiveSource, step: ChipStep): boolean {
  if ('delayMs' in step) return false;
  const value = joinCells(cells, placeValue(chip, step))?.value;
  return value !== undefined && ((value ^ step.value) & (step.mask ?? -1n)) === 0n;
}

/** A message is left out only if the chip has all of it. */
function alikeSteps({ plan: { steps }, targets: [target] }: Run): Set<number> {
  const alike = new Set<number>();
  for (let index = 0; index < steps.length;) {
    const message = messageAt(steps, index);
    if (message.every((part) => chipHas(target, steps[part]!)))
      message.forEach((part) => alike.add(part));
    index += message.length;
  }
  return alike;
}

/** "Only what differs" always goes by a fresh read, since an old one could leave out a needed write. */
export function readTarget(run: Run, onlyDiffering: boolean): Promise<void> {
  return whileBusy(async () => {
    for (const target of distinctTargets(run).filter(({ chip }) => chip.readable))
      await readSpans(target.chip, spansOf(run, target));
    if (onlyDiffering && useRun.getState().run?.plan === run.plan)
      changeRun({ ...FROM_THE_TOP, alike: alikeSteps(run) });
  });
}

export function needsNoise({ plan, targets: [target], noise }: Run): boolean {
  return plan.restores && target.chip.readable && !noise;
}

export function findNoise(run: Run): Promise<void> {
  return whileBusy(async () => {
    const { file, targets, leftOut, meant } = run;
    const noise = await runJob('Sampling', (job) =>
      liveAccess(call, job).findNoise(targets[0].chip, spansOf(run, targets[0])),
    );
    const quiet = { ...planRun(file, targets, noise), leftOut, meant };
    if (useRun.getState().run?.plan === run.plan)
      useRun.setState({ run: { ...quiet, alike: run.alike && alikeSteps(quiet) } });
  });
}
