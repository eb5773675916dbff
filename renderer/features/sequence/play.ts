// Sends register writes and delays to their chips, and adds them to the write log. Restoring saved
// values can be undone from the log, but playing a sequence of writes cannot.
import { describeApplied, describeLocation, describeStep } from '@shared/analysis/apply/describe';
import { readHeldValues, reversalOf, showsWrittenValues } from '@shared/analysis/apply/restore';
import { stepsFor } from '@shared/analysis/apply/steps-for';
import { refusal, type Consent } from '@shared/base/failure';
import { count } from '@shared/base/text';
import type { Chip } from '@shared/model/chip';
import { isWrite, type ApplyResult, type ChipStep } from '@shared/model/chip-step';
import { withConsents } from '@shared/model/consent';
import { followsSelector, isSelector } from '@shared/model/paging';
import type { RegisterBlock } from '@shared/model/register-block';
import { placeValue, splitAmong } from '@shared/model/value-placement';
import { describeWrite, type WriteVerdict } from '@shared/model/write-result';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { liveCells } from '../../state/cells/live-cells';
import { currentChip, trackAddressMeaning } from '../../state/earlier-value';
import { askUser } from '../../state/guard-questions';
import { currentHostId } from '../../state/host';
import { readIntoCells } from '../../state/read-spans';
import {
  checkWritesOn,
  logWrite,
  whileWriting,
  type MadeWrites,
  type Rewrite,
  type UndoDirection,
  type WriteEntry,
} from '../../state/write-log';

export interface Playing {
  /** The chips to write to (one, if restoring values). Steps that name no chip go to the first. */
  chips: Chip[];
  steps: ChipStep[];
  /** The label for the write log: the file's name, and which of its steps these are. */
  what: string;
  restores: boolean;
  verify: boolean;
  /** Describes the position in the file of `steps[index]`, since `steps` may be only a subset. */
  placeOf?: (index: number) => string;
  walk?: UndoDirection;
}

interface Played {
  result: ApplyResult;
  /** The write log's new entries, one for each chip. */
  entries: WriteEntry[];
}

type Undoing = Pick<WriteEntry, 'whyNotUndoable' | 'movedSince' | 'writeEarlier' | 'writeAgain'>;

const MAX_LISTED = 8;

function describeOutcome({ chips, steps, placeOf }: Playing, result: ApplyResult): string {
  const remarkable = [...result.differing, ...result.unanswered];
  const details = remarkable
    .slice(0, MAX_LISTED)
    .map((write) => ` ${describeLocation(write, chips)}: ${describeWrite(write)};`);
  return (
    describeApplied(result, steps, { placeOf, chips }).replace(
      /^All 1 step done/,
      describeStep(steps[0]!, chips),
    ) + details.join('').replace(/;$/, remarkable.length > MAX_LISTED ? '; and more.' : '.')
  );
}

function verdictOf({ failure, differing, unanswered, unchecked }: ApplyResult): WriteVerdict {
  if (failure) return failure.outcomeUnknown ? 'unknown' : 'failed';
  if (differing.length > 0) return 'differs';
  return unchecked + unanswered.length > 0 ? 'unchecked' : 'confirmed';
}

/**
 * Marks the chip's cached values as stale, since a sequence may have reset it. If a step wrote the
 * page selector, the values are discarded instead.
 */
function invalidateCells(chip: Chip, steps: ChipStep[]): void {
  const selects = (step: ChipStep): boolean =>
    isWrite(step) && isSelector(chip.paging, step.address);
  if (steps.some(selects)) liveCells(chip.key).clear();
  else liveCells(chip.key).outdate();
}

function madeOn(chip: Chip, steps: ChipStep[], { made }: ApplyResult): MadeWrites {
  const masks = new Map<bigint, bigint>();
  for (const step of steps.filter(isWrite)) {
    for (const [address, bits] of splitAmong(placeValue(chip, step), step.mask ?? -1n))
      masks.set(address, bits | (masks.get(address) ?? 0n));
  }
  return { chip, writes: made.filter(({ on }) => (on?.key ?? chip.key) === chip.key), masks };
}

function undoingOf(playing: Playing, result: ApplyResult, before?: RegisterBlock): Undoing {
  if (!playing.restores)
    return { whyNotUndoable: 'a sequence may have reset the chip, or filled a table in it' };
  if (result.failure?.outcomeUnknown) return { whyNotUndoable: 'its outcome is unknown' };
  if (!before) return { whyNotUndoable: 'the values before it could not be read' };
  const chip = playing.chips[0]!;
  const made = new Set(result.made.map(({ address }) => address));
  const written = playing.steps
    .filter(isWrite)
    .filter((step) => placeValue(chip, step).parts.some(({ address }) => made.has(address)));
  const { steps: earlier, unread } = reversalOf(chip, written, before);
  if (unread > 0)
    return { whyNotUndoable: `${count(unread, 'value')} before it could not be read` };
  if (earlier.length === 0) return { whyNotUndoable: 'it changed no value' };
  const unpaged = written.find(({ address }) => followsSelector(chip.paging, address));
  const movedSince = trackAddressMeaning(chip, (unpaged ?? written[0]!).address);
  const rewrite =
    (steps: ChipStep[]): Rewrite =>
    async (walk) => {
      const moved = movedSince();
      if (moved) throw refusal(`Nothing was written, since ${moved}`);
      const again = { ...playing, chips: [currentChip(chip)], steps, placeOf: undefined, walk };
      return (await playSteps(again))?.entries[0];
    };
  return { movedSince, writeEarlier: rewrite(earlier), writeAgain: rewrite(written) };
}

async function send(playing: Playing, consents: Consent[]): Promise<Played> {
  const { chips, steps, what, verify, walk } = playing;
  const [first] = chips as [Chip];
  const hostId = currentHostId();
  const before =
    playing.restores && showsWrittenValues(first)
      ? await runJob('Reading', (job) =>
          readHeldValues(first, steps, readIntoCells.bind(undefined, job)),
        )
      : undefined;
  const written = count(steps.length, 'step');
  const entry = { time: Date.now(), hostId, what, written, isSequence: true, walk };
  const request = { chip: first.key, steps, verify, consents };
  const result = await runJob('Applying', (job) => call('apply', { job, ...request }));
  const entries = chips.map((chip) => {
    const own = stepsFor(chip.key, chip.key, steps);
    invalidateCells(chip, own);
    return logWrite({
      ...entry,
      target: chip.name,
      outcome: describeOutcome(playing, result),
      verdict: verdictOf(result),
      made: madeOn(chip, own, result),
      ...undoingOf(playing, result, before),
    });
  });
  return { result, entries };
}

/** Sends the steps. Returns undefined if writes are off, or if the user declines a confirmation. */
export async function playSteps(playing: Playing): Promise<Played | undefined> {
  if (!checkWritesOn()) return undefined;
  const agreed = new Set<Consent>();
  for (const { key } of playing.chips) {
    // Ask for each chip separately: consent for one chip does not cover another.
    const consents: Consent[] = [];
    const check = (): Promise<void> => call('checkChip', { chip: key, consents });
    if (!(await withConsents(consents, check, askUser))) return undefined;
    for (const consent of consents) agreed.add(consent);
  }
  return whileWriting(send(playing, [...agreed]));
}
