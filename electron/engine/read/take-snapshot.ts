import { describeFailure, FailureError, type Failure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { findEntry, ownFile } from '@shared/chips/library';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { resolveSpans } from '@shared/model/address-layout';
import type { RegisterRange } from '@shared/model/address-ranges';
import { addressBytesOn } from '@shared/model/address-spelling';
import type { Chip } from '@shared/model/chip';
import { cardOf } from '@shared/model/inventory';
import { tornWarnings } from '@shared/model/register-block';
import type { Snapshot, SnapshotChip } from '@shared/model/snapshot';
import { identityOf } from '../discovery/card-identity';
import type { Catalog } from '../devices/catalog';
import { cardKey } from '../devices/chip-names';
import type { Job } from '../jobs/jobs';
import { checkCount, noSafeRange, planRanges } from './read-plan';
import type { Reader } from './reader';

interface Dependencies {
  reader: Reader;
  /** Describes the cards that the chips belong to. */
  catalog: Pick<Catalog, 'inventory' | 'cards' | 'system' | 'overlay'>;
}

function obstacle(chip: Chip, ranges: RegisterRange[]): Failure | undefined {
  if (!chip.readable) return chip.blocker;
  return ranges.length > 0 ? undefined : noSafeRange(chip);
}

/**
 * Returns the page selector's address if the user defined it, so that the snapshot records it. A
 * selector that the built-in chip library defines need not be saved.
 */
function namedPageRegister({ paging, entry }: Chip): string | undefined {
  const isBuiltIn = findEntry(entry)?.paging !== undefined && !ownFile(entry);
  return paging?.selector && !isBuiltIn ? hex(paging.selector.address) : undefined;
}

/**
 * Reads chips into a snapshot, after validating all requested ranges. A chip that cannot be read is
 * recorded as omitted, unless that leaves nothing to save.
 */
export async function takeSnapshot(
  { reader, catalog }: Dependencies,
  job: Job,
  { parts, overlays = [], pipelineOf, readHazards, keepTrying }: PayloadOf<EngineCalls['snapshot']>,
): Promise<Snapshot> {
  const checked = parts.map(({ chip: key, spans }) => {
    const target = reader.targets.target(key);
    const { layout } = target.chip;
    const ranges =
      spans && target.chip.readable ? resolveSpans(layout.reach, spans) : layout.ranges;
    const failure = obstacle(target.chip, ranges);
    return { target, failure, ranges: failure ? [] : ranges };
  });
  if (overlays.length === 0 && !pipelineOf && checked.every(({ failure }) => failure)) {
    throw new FailureError(
      checked[0]?.failure ?? { cause: 'There is no chip to read', refused: true },
    );
  }
  const total = checkCount(checked.flatMap(({ ranges }) => ranges));

  const { inventory } = catalog;
  const card = parts[0]
    ? cardOf(inventory, parts[0].chip)
    : inventory.cards.find(({ nodes }) => nodes.includes(overlays[0] ?? pipelineOf![0]!));
  const found = catalog.cards.find((each) => cardKey(each) === card?.key);
  const identity = found ? identityOf(catalog.system, found) : card && { ...card, card: card.name };
  const overlayStates = overlays.map((device) => catalog.overlay(device).read());
  const takenAt = new Date().toISOString();
  const chips: SnapshotChip[] = [];
  let done = 0;
  for (const { target, failure, ranges } of checked) {
    const plan = planRanges(target, ranges, { readHazards });
    await reader.readAll(plan, (position) => job.pause(done + position, total), keepTrying);
    done += plan.due.length;
    const warnings = target.chip.notes.filter((note) => note.warns).map((note) => note.text);
    warnings.push(...tornWarnings(plan.block, addressBytesOn(target.chip)));
    chips.push({
      name: target.chip.name,
      chip: target.chip.entry,
      pageRegister: namedPageRegister(target.chip),
      route: target.chip.route,
      power: target.powerNow()?.status,
      warnings: warnings.length > 0 && !failure ? warnings : undefined,
      omitted: failure && describeFailure(failure),
      registers: plan.block,
    });
  }
  const source = {
    kernel: inventory.kernel,
    driver: identity?.driver,
    busInfo: identity?.busInfo,
    card: identity?.card,
    simulated: inventory.simulated || undefined,
  };
  return { takenAt, source, chips, overlays: overlayStates };
}
