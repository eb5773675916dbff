// A playback is the state of applying one file to its chips. It lives in a store, so that the user
// can leave the Apply view between two steps.
import { planApply, type ApplyPlan } from '@shared/analysis/apply/plan';
import { findRepeats } from '@shared/analysis/apply/repeats';
import { showsWrittenValues, type ChipSurvey } from '@shared/analysis/apply/restore';
import { planAcross } from '@shared/analysis/apply/several';
import { partyOfSaved, type FileParty } from '@shared/analysis/compare/parties';
import { attempt, type Failure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import type { Span } from '@shared/model/address-ranges';
import { routeSignature, type Chip } from '@shared/model/chip';
import type { ChipStep, WriteStep } from '@shared/model/chip-step';
import { firstWord } from '@shared/model/find-chip';
import { allChips } from '@shared/model/inventory';
import { createStore } from '../../platform/store';
import { chipSource } from '../../state/current-source';
import { chipsOfContent, kindsOfFile } from '../../state/file-chip';
import { useHost } from '../../state/host';
import type { Differences, LiveSource, Source } from '../../state/source';
import { messageAt, stepKey, type Progress } from './progress';

export type StepOutcome = 'written' | 'unchecked' | 'differs' | 'failed' | 'unknown';

export type Targets = [LiveSource, ...LiveSource[]];

export interface Playback extends Progress {
  file: Source;
  /** One chip for each bus address in the file, or a single chip if the file is for only one. */
  targets: Targets;
  /** Why the file cannot be applied to this chip. The plan is then empty. */
  refusal?: Failure;
  /**
   * What was read from the chip to plan restoring the file's values. Unset until the chip has been
   * read, and again once its registers may have changed.
   */
  survey?: ChipSurvey;
  outcomes: ReadonlyMap<number, StepOutcome>;
  /** The user has confirmed the plan's warnings. */
  warningsConfirmed: boolean;
}

/** The user's options for applying a file to its chips. */
export interface PlaybackChoice {
  /** Apply only this address span, which the user selected in the file's register grid. */
  only?: Span;
  /** Apply only the differences that a comparison found. */
  differences?: Differences;
  /** When restoring saved values, also write those that the chip already holds. */
  writesAll?: boolean;
  keepPauses?: boolean;
}

interface PlaybackStore {
  playback?: Playback;
  choice: PlaybackChoice;
  verify: boolean;
  busy: boolean;
}

export const usePlayback = createStore<PlaybackStore>({ choice: {}, verify: true, busy: false });

const NO_PLAN: ApplyPlan = { steps: [], restores: false, leftOut: {}, warnings: [] };

export function changePlayback(changes: Partial<Playback>): void {
  usePlayback.setState(({ playback }) => ({ playback: playback && { ...playback, ...changes } }));
}

function partyOf({ name, file, saved }: Source): FileParty {
  return file!.content.kind === 'snapshot' ? partyOfSaved(saved!) : { name, list: file!.content };
}

export function writableChips(): Chip[] {
  const { inventory } = useHost.getState();
  return inventory ? allChips(inventory).filter((chip) => chip.writable) : [];
}

/** The chip that the user chose for the file, or else the best match by name, kind or address. */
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

/**
 * The chips to apply the file to, or undefined while any is missing. For a file with several chips
 * nothing is guessed: the user must have chosen each.
 */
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

/** The target chips without duplicates. Several of a file's bus addresses may map to one chip. */
export function distinctTargets({ targets }: Playback): LiveSource[] {
  return [...new Map(targets.map((target) => [target.id, target])).values()];
}

/** The comparison's differences to apply, but only if the target is the chip that was compared. */
export function differencesFor([target]: Targets): Differences | undefined {
  const { differences } = usePlayback.getState().choice;
  return differences?.target.id === target.id ? differences : undefined;
}

function planFor(file: Source, targets: Targets, survey: ChipSurvey | undefined): ApplyPlan {
  const { only, keepPauses } = usePlayback.getState().choice;
  const party = partyOf(file);
  if ('list' in party && party.list.chips) {
    const matches = party.list.chips.map(
      ({ busAddress }, index) => [busAddress, targets[index]!] as const,
    );
    return planAcross(party.list, new Map(matches), { keepPauses });
  }
  const [{ chip, map }] = targets;
  const differences = differencesFor(targets)?.values;
  const choice = { only: only && [only], differences, keepPauses, ...survey };
  const plan = planApply(chip, map, party, choice);
  if (!plan.restores || showsWrittenValues(chip)) return plan;
  const blind = `The values of ${chip.name} cannot be read, so all of the file's are written, and that cannot be undone`;
  return { ...plan, warnings: [...plan.warnings, blind] };
}

export function planPlayback(file: Source, targets: Targets, survey?: ChipSurvey): Playback {
  const planned = attempt(() => planFor(file, targets, survey));
  const outcome = planned.ok
    ? { plan: planned.value }
    : { plan: NO_PLAN, refusal: planned.failure };
  const fresh = {
    next: 0,
    outcomes: new Map(),
    leftOut: new Set<bigint>(),
    warningsConfirmed: false,
  };
  return { file, targets, survey, ...outcome, ...fresh };
}

/**
 * Plans applying the file again from its first step, using the chip values in `survey` if given.
 * Steps that the user left out stay left out.
 */
export function startedOver(
  { file, targets, leftOut, warningsConfirmed }: Playback,
  survey?: ChipSurvey,
): Playback {
  return { ...planPlayback(file, targets, survey), leftOut, warningsConfirmed };
}

/**
 * Changes the options for applying a file, and plans again. For a sequence of writes, forgets which
 * steps the user left out: they are recorded by index, and the `keepPauses` option shifts indexes.
 */
export function changeChoice(playback: Playback, change: PlaybackChoice): void {
  usePlayback.setState(({ choice }) => ({ choice: { ...choice, ...change } }));
  const fresh = startedOver(playback);
  const keepsChoice = playback.plan.restores && fresh.plan.restores;
  usePlayback.setState({ playback: keepsChoice ? fresh : { ...fresh, leftOut: new Set() } });
}

/**
 * Whether `playback` was planned for this file and these chips, and each chip is still accessed in
 * the same way (interface, register format and paging).
 */
export function isPlaybackOf(
  playback: Playback | undefined,
  file: Source,
  targets: Targets,
): playback is Playback {
  const pathsOf = (all: Targets): string =>
    all.map(({ id, chip }) => `${id} ${routeSignature(chip)}`).join();
  return (
    playback !== undefined &&
    playback.file.saved === file.saved &&
    pathsOf(playback.targets) === pathsOf(targets)
  );
}

/**
 * Plans applying the file again after a chip's register map has changed. Steps that the user left
 * out stay left out. Progress is kept only if the new plan has the same steps.
 */
export function followMap(playback: Playback, targets: Targets): void {
  const moved = { ...playback, targets };
  const fresh = startedOver(moved, playback.survey);
  const outlineOf = ({ plan }: Playback): string =>
    [plan.steps.map((_, at) => stepKey(plan, at)), Object.entries(plan.leftOut)].join();
  const { next, outcomes } = playback;
  // If the steps differ, start over: the new register map may add registers not yet read.
  const isSame = outlineOf(fresh) === outlineOf(playback);
  usePlayback.setState({ playback: isSame ? { ...fresh, next, outcomes } : startedOver(moved) });
}

/**
 * Makes `next` the next step to write, and forgets the outcomes of that step and all later ones.
 */
export function setNextStep(playback: Playback, next: number): void {
  changePlayback({
    next,
    outcomes: new Map([...playback.outcomes].filter(([index]) => index < next)),
  });
}

export function chooseSteps(playback: Playback, indexes: Iterable<number>, chosen: boolean): void {
  const leftOut = new Set(playback.leftOut);
  const done = new Set<number>();
  for (const index of indexes) {
    if (done.has(index)) continue;
    for (const part of messageAt(playback.plan.steps, index)) {
      done.add(part);
      leftOut[chosen ? 'delete' : 'add'](stepKey(playback.plan, part));
    }
  }
  changePlayback({ leftOut });
}

/** Runs `work` with the `busy` flag set. Does nothing if other work is already in progress. */
export async function whileBusy(work: () => Promise<void>): Promise<void> {
  if (usePlayback.getState().busy) return;
  usePlayback.setState({ busy: true });
  await work().finally(() => usePlayback.setState({ busy: false }));
}

/**
 * For each step, whether another step writes the same register. Such a register may be a data port,
 * such as a FIFO.
 */
export function repeatedSteps({ plan, targets }: Playback): boolean[] {
  const refs = plan.steps.map((step) => ('address' in step ? step : undefined));
  return findRepeats((step: WriteStep) => targetOfStep(targets, step).chip, refs).map(
    ({ earlier, later }) => earlier || later,
  );
}
