// Learns a chip from a driver's source, and puts it to use on a live chip.
import type { LearnAnswers } from '@shared/analysis/learn/answers';
import type { Learnt } from '@shared/analysis/learn/learn';
import { attemptAsync } from '@shared/base/failure';
import { fingerprint } from '@shared/base/fingerprint';
import { modelIn, ownFile } from '@shared/chips/library';
import type { ChipFile } from '@shared/chips/entry/schema';
import type { Chip } from '@shared/model/chip';
import { allChips } from '@shared/model/inventory';
import { powerProblem } from '@shared/model/power';
import { call } from '../../platform/ipc';
import { notify, reporting } from '../../platform/notices';
import type { Actions } from '../../platform/run-command';
import { createStore } from '../../platform/store';
import { changeChipSettings } from '../../state/chip-settings';
import { chipSource, currentSource } from '../../state/current-source';
import { identifyChip } from '../../state/identify-chip';
import { goToPlace } from '../../state/navigation';
import { setView } from '../../state/view';

export interface Preview {
  paths: string[];
  answers: LearnAnswers;
  learnt: Learnt;
  /** The live chip that the user gave the files for, if any. */
  chip?: Chip;
}

interface Learning {
  preview?: Preview;
  /** The names of the files that were last dropped, and the key of the chip under the pointer. */
  dropped?: { names: string[]; chip?: string };
}

export const useLearning = createStore<Learning>({}, { ofHost: 'all' });

export function closePreview(): void {
  useLearning.setState({ preview: undefined });
}

export async function previewLearnt(request: Omit<Preview, 'learnt'>): Promise<void> {
  const { paths, answers } = request;
  const learnt = await call('learnChip', { paths, answers });
  useLearning.setState({ preview: { ...request, learnt } });
}

/** Whether the kernel's name for a chip is one that the driver answers to. */
export function isNamedBy({ name, i2c }: Chip, file: ChipFile): boolean {
  const names = [file.name, ...(file.generated?.otherNames ?? [])];
  return [name, i2c?.driver].some((each) => names.includes(modelIn(each ?? '')));
}

function chipOnScreen(): Chip | undefined {
  const chip = currentSource()?.chip;
  return chip?.i2c && chip;
}

/**
 * Learns from C files that were dropped on an I2C chip, or opened while one that the built-in
 * library lacks is on screen. Any others are opened as tables or as a map.
 */
export async function receiveSourceFiles(paths: string[]): Promise<void> {
  const { dropped } = useLearning.getState();
  useLearning.setState({ dropped: undefined });
  const wereDropped = dropped?.names.every((name, at) => paths[at]?.endsWith(`/${name}`));
  const droppedOn = wereDropped ? dropped!.chip : undefined;
  const chip = droppedOn === undefined ? chipOnScreen() : chipSource(droppedOn)?.chip;
  const isWanted = chip?.i2c && (droppedOn !== undefined || !chip.entry || ownFile(chip.entry));
  const isLearnt =
    isWanted && (await attemptAsync(() => previewLearnt({ paths, answers: {}, chip }))).ok;
  if (!isLearnt) await call('openEach', { paths });
}

/** Whether a chip is asleep, and its driver can be asked to power it. */
export function needsPower({ power }: Chip): boolean {
  return powerProblem(power) !== undefined && !power!.by;
}

async function showLearnt(chip: Chip, { name, id, generated }: ChipFile): Promise<void> {
  // Drop the saved address ranges, which were given while the chip was unknown.
  await changeChipSettings(chip, { chip: name, ranges: undefined });
  if (needsPower(chip)) await call('keepPowered', { chip: chip.key, keep: true });
  goToPlace({ kind: 'chip', key: chip.key });
  if (generated?.registers) setView(chipSource(chip.key)!, 'names');
  // Ask the engine for the chip, since the store may not yet have heard of these changes.
  const now = allChips(await call('refresh', {})).find(({ key }) => key === chip.key);
  if (id && now?.readable && !powerProblem(now.power)) await identifyChip(now);
}

/** Saves the previewed chip. If it is for a live chip, powers and shows that, and checks its ID. */
export async function acceptLearnt({ learnt, chip }: Preview): Promise<void> {
  const saved = await call('saveLearntChip', { shown: fingerprint(learnt.file) });
  closePreview();
  notify(`Saved ${saved}.`);
  if (chip) reporting(showLearnt(chip, learnt.file!));
}

async function learnChip(): Promise<void> {
  const paths = await call('chooseDriver', {});
  if (paths.length > 0) await previewLearnt({ paths, answers: {}, chip: chipOnScreen() });
}

export const LEARN_ACTIONS = { learnChip: { run: learnChip } } satisfies Actions;
