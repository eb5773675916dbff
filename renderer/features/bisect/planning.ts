// Turns a comparison into the plan of a search.
import { planBisect } from '@shared/analysis/bisect/plan';
import { areSameKind, type Party } from '@shared/analysis/compare/parties';
import { attemptAsync, refusal } from '@shared/base/failure';
import { parseHex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import { rangesWithMap } from '@shared/chips/map-ranges';
import { liveReader } from '@shared/contract/live-reader';
import { parseSpans } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import { allChips } from '@shared/model/inventory';
import { parseLocationOn } from '@shared/model/paging';
import { runJob } from '../../platform/jobs';
import { chipSource } from '../../state/current-source';
import { currentHostId, useHost } from '../../state/host';
import { goToPlace } from '../../state/navigation';
import { confirm } from '../../ui/Confirmation';
import {
  callerOfThisEngine,
  outcomeOf,
  useBisect,
  type ComparedSides,
  type Search,
  type Setup,
} from './store';

const NAME_OF_A_BAD_SIDE = /\b(bad|broken|fail)/i;

export function chipsForTrials(): Chip[] {
  const { inventory } = useHost.getState();
  return inventory ? allChips(inventory).filter((chip) => chip.readable && chip.writable) : [];
}

async function makePlan({ sides, good, chip: key, skipped }: Setup): Promise<Search> {
  const source = key === undefined ? undefined : chipSource(key);
  if (!source?.card) throw refusal('The trials need a live chip', 'Choose one above.');
  const { chip, map } = source;
  const hostId = currentHostId();
  const [working, broken] = [sides[good]!, sides[1 - good]!];
  const request = {
    chip,
    map,
    ranges: rangesWithMap(chip, map),
    good: working.party,
    bad: broken.party,
    names: { good: working.label, bad: broken.label },
    skipped:
      skipped === ''
        ? []
        : parseSpans(skipped, (text) => parseLocationOn(chip.paging, text, parseHex)),
  };
  const plan = await runJob('Reading', (job) =>
    planBisect(request, liveReader(callerOfThisEngine(), job)),
  );
  return { hostId, chip: chip.key, log: { ...plan, trials: [], repeats: false } };
}

/** Changes the choices behind the plan, and reads the chip to make it anew. */
export async function plan(change: Partial<Setup> = {}): Promise<void> {
  const setup = { ...useBisect.getState().setup!, ...change };
  useBisect.setState({ setup, isPlanning: true, search: undefined, failure: undefined });
  const made = await attemptAsync(() => makePlan(setup));
  const latest = useBisect.getState().setup;
  if (latest && latest !== setup) return;
  useBisect.setState({
    isPlanning: false,
    ...(latest && (made.ok ? { search: made.value } : { failure: made.failure })),
  });
}

/** Returns the likeliest chip for the trials: a live side, or else the only chip of the sides' kind. */
function likeliestChip(parties: Party[]): string | undefined {
  const live = parties.findLast((party) => 'chip' in party);
  if (live) return live.chip.key;
  const alike = chipsForTrials().filter((chip) =>
    parties.some((party) => areSameKind(party, { name: chip.name, chip, ranges: [] })),
  );
  return alike.length === 1 ? alike[0]!.key : undefined;
}

/** A file is usually the good side and the live chip the bad one, unless a name says otherwise. */
function likeliestGood(sides: ComparedSides): number {
  const named = sides.findIndex(({ label }) => NAME_OF_A_BAD_SIDE.test(label));
  if (named !== -1) return 1 - named;
  return 'chip' in sides[0].party && !('chip' in sides[1].party) ? 1 : 0;
}

async function mayReplace(): Promise<boolean> {
  const { search } = useBisect.getState();
  if (!search?.log.trials.length || outcomeOf(search)) return true;
  return confirm({
    title: 'Give up the unfinished search?',
    text: `The search on ${search.log.chip.name} has made ${count(search.log.trials.length, 'trial')}, which a new one discards.`,
    yes: 'Begin a new search',
  });
}

export async function beginSearch(sides: ComparedSides): Promise<void> {
  if (!(await mayReplace())) return;
  const good = likeliestGood(sides);
  const chip = likeliestChip([sides[good]!.party, sides[1 - good]!.party]);
  useBisect.setState({ setup: { sides, good, chip, skipped: '' } });
  goToPlace({ kind: 'bisect' });
  await plan();
}
