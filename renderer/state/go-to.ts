import { refusal } from '@shared/base/failure';
import { rangeAt } from '@shared/model/address-layout';
import { formatSpans, hasRegister, mergeAdjacent, spanOf } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import { confirm } from '../ui/Confirmation';
import { focusRegion, nextFrame } from '../ui/focus';
import { addressText } from './address-text';
import { changeChipSettings } from './chip-settings';
import { valueAt } from './named-values';
import { narrow, narrowingOf } from './narrowing';
import { goToPlace } from './navigation';
import { showRegisters } from './panes';
import { selectAddress } from './selection';
import type { Source } from './source';
import { setView, viewOf } from './view';

async function offerToAdd(source: Source, chip: Chip, address: bigint): Promise<boolean> {
  const risk = chip.profile
    ? ''
    : ' Regscope has no profile for this chip, so check in its datasheet that the address is safe to read.';
  const agreed = await confirm({
    title: `Add ${addressText(source, address)} to the ranges?`,
    text: `It lies outside the ranges shown for ${chip.name}. Adding it reads this one register, and is remembered.${risk}`,
    yes: `Add ${addressText(source, address)}`,
  });
  const spans = [...mergeAdjacent(chip.layout.ranges), spanOf(address)];
  if (agreed) await changeChipSettings(chip, { ranges: formatSpans(spans) });
  return agreed;
}

/**
 * Scrolls to a register and selects it. Returns false if the register is outside the chip's ranges
 * and the user declines to add it.
 */
export async function goToRegister(source: Source, address: bigint): Promise<boolean> {
  const { chip, ranges } = source;
  if (!hasRegister(ranges, address)) {
    if (!chip) throw refusal(`The file has nothing at ${addressText(source, address)}`);
    rangeAt(chip.layout.reach, address);
    if (!(await offerToAdd(source, chip, address))) return false;
  }
  if (viewOf(source) === 'names') {
    if (!valueAt(source, address).register) setView(source, 'hex');
    // Close the search if it would hide the register.
    else if (narrowingOf(source).matches?.has(address) === false)
      narrow(source, { query: undefined, matches: undefined });
  }
  selectAddress(source, address);
  goToPlace(source.place);
  showRegisters();
  // Focus now, so that the next key press is not lost, and again after a new view has rendered.
  focusRegion('.registers [role=grid]');
  await nextFrame();
  if (document.activeElement === document.body) focusRegion('.registers [role=grid]');
  return true;
}
