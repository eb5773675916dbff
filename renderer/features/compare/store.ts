import { diffSides } from '@shared/analysis/compare/diff';
import {
  compareParties,
  kindOf,
  pairParties,
  partiesOf,
  type Comparison,
  type LiveReader,
  type Party,
} from '@shared/analysis/compare/parties';
import {
  comparePipelines,
  type PipelineComparison,
  type PipelineSide,
} from '@shared/analysis/compare/pipelines';
import { attemptAsync, refusal, type Result } from '@shared/base/failure';
import { rangesWithMap } from '@shared/chips/map-ranges';
import { liveReader } from '@shared/contract/live-reader';
import { allChips, cardOf, videoNodesOf } from '@shared/model/inventory';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { createStore, resetWhen } from '../../platform/store';
import { currentSource } from '../../state/current-source';
import { factsOfFile } from '../../state/file-chip';
import { useHost } from '../../state/host';
import { mapOfChip } from '../../state/maps';
import { goToPlace, useNavigation } from '../../state/navigation';
import { useFiles, type OpenFile } from '../../state/open-files';
import { readIntoCells } from '../../state/read-spans';

/** A live chip or an open file that can be chosen as one side of a comparison. */
export interface Operand {
  id: string;
  label: string;
  isLive: boolean;
  parties: () => Party[];
  pipeline: PipelineSide;
}

export interface Outcome {
  labels: [string, string];
  comparisons: Comparison[];
  unpaired: string[];
  pipeline?: PipelineComparison;
  takenAt: number;
  /**
   * Set after a search for noisy bits (bits that change by themselves). `isHidden` says whether
   * they are hidden. `otherwise` holds the comparisons for the opposite setting, so that toggling
   * needs no new read.
   */
  noise?: { isHidden: boolean; otherwise: Comparison[] };
}

interface CompareStore {
  a: string;
  b: string;
  busy: boolean;
  outcome?: Result<Outcome>;
  /** The index of the comparison on screen, if the sides have several chips. */
  shown: number;
}

export const useCompare = createStore<CompareStore>({ a: '', b: '', busy: false, shown: 0 });

function partiesOfFile(file: OpenFile): Party[] {
  return partiesOf(
    file.content,
    file.name,
    factsOfFile(file, file.snapshot.chips[0] ?? { name: file.name }),
  );
}

export function listOperands(): Operand[] {
  const { inventory } = useHost.getState();
  const chips = inventory ? allChips(inventory).filter((chip) => chip.readable) : [];
  return [
    ...useFiles.getState().files.map((file) => ({
      id: `file:${file.path}`,
      label: file.name,
      isLive: false,
      parties: () => partiesOfFile(file),
      pipeline: file.snapshot.pipeline,
    })),
    ...chips.map((chip) => ({
      id: `chip:${chip.key}`,
      label: `${chip.name} (live)`,
      isLive: true,
      pipeline: videoNodesOf(cardOf(inventory!, chip.key)),
      parties: () => [
        { name: chip.name, chip, ranges: rangesWithMap(chip, mapOfChip(chip.key, chip.entry)) },
      ],
    })),
  ];
}

async function compareOperands(hideNoise: boolean): Promise<Outcome> {
  const chosen = useCompare.getState();
  const [a, b] = [chosen.a, chosen.b].map((id) =>
    listOperands().find((operand) => operand.id === id),
  );
  if (!a || !b)
    throw refusal('Choose both sides first', 'Open or paste a file to compare a chip with it.');
  const pipeline = await comparePipelines(a.pipeline, b.pipeline, (nodes) =>
    call('readPipeline', { nodes }),
  );
  const { pairs, unpaired } = pairParties(a.parties(), b.parties(), !pipeline);
  const comparisons: Comparison[] = [];
  await runJob(hideNoise ? 'Sampling' : 'Reading', async (job) => {
    const live: LiveReader = {
      read: (chip, spans) => readIntoCells(job, chip, spans),
      readControls: liveReader(call, job).readControls,
      findNoise: hideNoise ? liveReader(call, job).findNoise : undefined,
    };
    for (const pair of pairs) comparisons.push(await compareParties(...pair, live));
  });
  const withNoise = (each: Comparison): Comparison => ({
    ...each,
    diff: diffSides(each.diff.a, each.diff.b),
  });
  return {
    noise: hideNoise ? { isHidden: true, otherwise: comparisons.map(withNoise) } : undefined,
    labels: [a.label, b.label],
    comparisons,
    pipeline,
    unpaired: unpaired.map(({ name }) => name),
    takenAt: Date.now(),
  };
}

export async function runComparison(hideNoise = false): Promise<void> {
  if (useCompare.getState().busy) return;
  goToPlace({ kind: 'compare' });
  useCompare.setState({ busy: true });
  const outcome = await attemptAsync(() => compareOperands(hideNoise));
  const differing = outcome.ok
    ? outcome.value.comparisons.findIndex(({ diff }) => diff.counts.different > 0)
    : 0;
  useCompare.setState({ outcome, shown: Math.max(differing, 0), busy: false });
}

/**
 * Shows or hides the noisy bits, since a real change can lie among them. Does not read the chip
 * again.
 */
export function toggleNoise(outcome: Outcome): void {
  const { isHidden, otherwise } = outcome.noise!;
  const noise = { isHidden: !isHidden, otherwise: outcome.comparisons };
  useCompare.setState({
    outcome: { ok: true, value: { ...outcome, comparisons: otherwise, noise } },
  });
}

/** Makes a file the first side that is not chosen yet. Returns false if both are chosen. */
export function fillEmptySide({ path }: OpenFile): boolean {
  const chosen = useCompare.getState();
  const available = listOperands().map(({ id }) => id);
  const side = (['a', 'b'] as const).find((each) => !available.includes(chosen[each]));
  if (side) chooseOperands({ [side]: `file:${path}` });
  return side !== undefined;
}

export function chooseOperands(choice: Partial<Pick<CompareStore, 'a' | 'b'>>): void {
  useCompare.setState({ ...choice, outcome: undefined });
}

/**
 * Drops a comparison with a live chip when the host changes. The new host may have a chip of the
 * same name, and the old values would seem to be that chip's.
 */
function forgetLiveComparison(): void {
  const { a, b } = useCompare.getState();
  if ([a, b].some((id) => id.startsWith('chip:'))) useCompare.setState({ outcome: undefined });
}

resetWhen('hostChanged', forgetLiveComparison);

/**
 * Opens the Compare view. The chip or file on screen becomes one side, and the likeliest match of
 * the same kind of chip becomes the other.
 */
export function openCompare(): void {
  const { place } = useNavigation.getState();
  const operands = listOperands();
  const id = 'path' in place ? `file:${place.path}` : place.kind === 'chip' && `chip:${place.key}`;
  const shown = operands.find((operand) => operand.id === id);
  if (shown) {
    // Of a file with several chips, only the one on screen counts.
    const onScreen = shown.parties().filter(({ name }) => name === currentSource()?.name);
    const kinds = (onScreen.length > 0 ? onScreen : shown.parties()).map(kindOf);
    // For a file, prefer a live chip as the other side. For a chip, prefer the newest file.
    const others = operands
      .filter((operand) => operand !== shown)
      .reverse()
      .sort((a, b) => Number(a.isLive === shown.isLive) - Number(b.isLive === shown.isLive));
    const partner = others.find((operand) =>
      operand.parties().some((party) => kinds.includes(kindOf(party))),
    );
    const [a, b] = shown.isLive ? [partner, shown] : [shown, partner];
    // Keep the existing comparison when the user returns from viewing one of its registers.
    const { outcome, ...chosen } = useCompare.getState();
    const isSide = outcome?.ok && [chosen.a, chosen.b].includes(shown.id);
    if (!isSide) chooseOperands({ a: a?.id ?? '', b: b?.id ?? '' });
  }
  goToPlace({ kind: 'compare' });
}
