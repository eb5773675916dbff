// Works out which chip a register file is for, and which register page each of its addresses is on.
import { pagingOf, type FileFacts } from '@shared/analysis/compare/parties';
import { hex } from '@shared/base/numbers';
import { findEntry } from '@shared/chips/library';
import type { Content } from '@shared/formats/reading/imported';
import type { RememberedFile } from '@shared/formats/settings/workspace';
import { snapshotOf } from '@shared/model/final-values';
import { driverOfKey, firstWord } from '@shared/model/find-chip';
import { blockOnPages, followPages, valuesOnPages } from '@shared/model/follow-pages';
import type { Paging } from '@shared/model/paging';
import type { AddressedChip, Step, StepList } from '@shared/model/sequence-step';
import { joinParts, partFor } from '@shared/model/several-chips';
import type { Snapshot, SnapshotChip } from '@shared/model/snapshot';
import { hostSettings, useHost } from './host';

/**
 * Lists candidate chip names for a file, best first, with duplicates. For example, the table
 * `imx219_mode` and the file name `imx219.c` each give "imx219".
 */
export function kindsOfFile(
  file: RememberedFile & { busAddress?: number },
  { name, chip }: Pick<SnapshotChip, 'name' | 'chip'>,
): string[] {
  // If the file addresses several chips, its name does not identify any one of them.
  const stems = (file.busAddress === undefined ? [name, file.name] : []).map((each) =>
    /^[a-z\d]+/i.exec(each)?.[0].toLowerCase(),
  );
  const guesses = chip === undefined ? [firstWord(name), ...stems] : [];
  const names = [file.entry, chip, ...guesses].filter((each) => each !== undefined);
  return names.map((each) => findEntry(each)?.name ?? each);
}

/** Returns the name of the library entry for a chip key, even if the chip is not present now. */
export function entryOfKey(key: string): string | undefined {
  const chip = useHost.getState().seenChips.get(key);
  return chip ? chip.entry : findEntry(hostSettings()?.chips[key]?.chip, driverOfKey(key))?.name;
}

/** Identifies a file's chip: the one the user assigned, or else a guess from the file's names. */
export function factsOfFile(
  file: RememberedFile,
  saved: Pick<SnapshotChip, 'name' | 'chip'>,
): FileFacts {
  if (file.chip === undefined) return { chip: findEntry(...kindsOfFile(file, saved))?.name };
  return {
    chip: entryOfKey(file.chip),
    pageRegister: hostSettings()?.chips[file.chip]?.pageRegister,
  };
}

export function pagingOfFile(file: RememberedFile, saved: SnapshotChip): Paging | undefined {
  return pagingOf({ name: saved.name, saved, facts: factsOfFile(file, saved) });
}

/** Returns a view of a multi-chip file that refers only to the chip at `busAddress`. */
export function asForChip<File extends RememberedFile>(
  file: File,
  busAddress: number,
): File & { busAddress: number } {
  return { ...file, busAddress, chip: file.matches?.[hex(busAddress)], entry: undefined };
}

export function chipsOfContent(content: Content): AddressedChip[] | undefined {
  return content.kind === 'snapshot' ? undefined : content.chips;
}

function ofSeveralChips(
  file: RememberedFile,
  list: StepList,
): { snapshot: Snapshot; program: Step[] } {
  const parts = list.chips!.map((chip) => {
    const own = { ...partFor(list, chip), name: hex(chip.busAddress) };
    const { snapshot, program } = assignPages(asForChip(file, chip.busAddress), own);
    const steps = program!.map((step) =>
      step.kind === 'value' ? { ...step, busAddress: chip.busAddress } : step,
    );
    return { saved: { ...snapshot.chips[0]!, converted: chip }, steps };
  });
  return {
    snapshot: { source: {}, chips: parts.map(({ saved }) => saved) },
    program: joinParts(
      list,
      parts.map(({ steps }) => steps),
    ),
  };
}

/**
 * Builds what the window shows for a file: a snapshot of its values and, for a write sequence, its
 * steps. Each address is given the register page that it belongs to.
 */
export function assignPages(
  file: RememberedFile,
  content: Content,
): { snapshot: Snapshot; program?: Step[] } {
  if (content.kind === 'snapshot') {
    // Assign pages only if the chip encodes the page in the address. Otherwise an address without a
    // page must stay unchanged, because baselines are compared by address.
    const chips = content.snapshot.chips.map((saved) => {
      const paging = pagingOfFile(file, saved);
      return paging?.inAddress
        ? { ...saved, registers: blockOnPages(saved.registers, paging) }
        : saved;
    });
    return { snapshot: { ...content.snapshot, chips } };
  }
  if (content.chips) return ofSeveralChips(file, content);
  const name = content.name ?? file.name;
  const paging = pagingOf({ name, list: content, facts: factsOfFile(file, { name }) });
  const values = { ...content, steps: valuesOnPages(content, paging) };
  return {
    snapshot: snapshotOf(values.steps.length > 0 ? values : content, file.name),
    program: content.kind === 'sequence' ? followPages(content, paging) : undefined,
  };
}
