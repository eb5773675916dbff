// Converts between two ways of expressing register pages: a file writes the page selector before
// the registers, while Regscope keeps the page in each location.
import { mergeBits } from '../base/bits';
import { refusal } from '../base/failure';
import { hex } from '../base/numbers';
import { addressOf, formatLocation, hasPage, onPage, pageOf, type Location } from './location';
import {
  codeOfPage,
  toChipLocation,
  followsSelector,
  isSelector,
  pageSelectedBy,
  selectingBits,
  toPagedLocation,
  type Paging,
} from './paging';
import { sortReadings } from './reading';
import { blockOf, readings, type RegisterBlock } from './register-block';
import {
  stepsOfBlock,
  type GapStep,
  type Step,
  type StepList,
  type ValueStep,
} from './sequence-step';

function namesNoPage(paging: Paging, location: Location): boolean {
  return paging.inAddress ? location <= 0xffn : !hasPage(location);
}

function placed(paging: Paging, location: Location, page: number | undefined): Location {
  if (page === undefined || !namesNoPage(paging, location)) return toChipLocation(paging, location);
  const isShared = !paging.inAddress && !followsSelector(paging, location);
  return isShared ? location : toChipLocation(paging, onPage(page, location));
}

export function selectsPage(paging: Paging | undefined, step: Step): step is ValueStep {
  return step.kind === 'value' && isSelector(paging, step.address);
}

/**
 * Assigns a page to a dump's steps. If the dump includes the page selector, its value says which
 * page was dumped.
 */
function placeDump(paging: Paging, steps: Step[]): Step[] {
  const isOnePage = steps.every(
    (step) => step.kind === 'delay' || namesNoPage(paging, step.address),
  );
  const seen = isOnePage ? steps.find((step) => selectsPage(paging, step)) : undefined;
  const page = seen && pageSelectedBy(paging, seen.value);
  return steps.map((step) =>
    step.kind === 'delay' ? step : { ...step, address: placed(paging, step.address, page) },
  );
}

function selectedAfter(paging: Paging, step: ValueStep, before?: bigint): bigint | undefined {
  const { value, mask } = step;
  const bits = selectingBits(paging.selector!);
  if (mask === undefined || (mask & bits) === bits) return value;
  return before === undefined ? undefined : mergeBits(before, mask, value);
}

function placeSequence(paging: Paging, steps: Step[]): Step[] {
  let selected: bigint | undefined;
  let page: number | undefined;
  return steps.map((step, index) => {
    if (step.kind === 'delay') return step;
    if (!isSelector(paging, step.address) || step.kind === 'gap')
      return { ...step, address: placed(paging, step.address, page) };
    selected = selectedAfter(paging, step, selected);
    page = selected === undefined ? undefined : pageSelectedBy(paging, selected);
    const address = BigInt(paging.selector!.address);
    if (!paging.inAddress) return { ...step, address };
    if (page === undefined)
      throw refusal(`Step ${index + 1} writes ${hex(address)}, but selects no known page`);
    // Put the new page into the address of this page selector write, so that a driver that switches
    // pages itself also knows which page is selected.
    return { ...step, address: toChipLocation(paging, onPage(page, address)) };
  });
}

/**
 * Adds to each step's address the page that the file has selected at that point, in the form that
 * the chip uses (see `toChipLocation`).
 */
export function followPages(
  { kind, steps }: Pick<StepList, 'kind' | 'steps'>,
  paging: Paging | undefined,
): Step[] {
  if (!paging) return steps;
  return kind === 'dump' ? placeDump(paging, steps) : placeSequence(paging, steps);
}

/**
 * Returns the steps with their register pages added (see `followPages`). A sequence's writes to the
 * page selector are dropped, since they are not among the values that it configures.
 */
export function valuesOnPages(list: StepList, paging: Paging | undefined): Step[] {
  const steps = followPages(list, paging);
  return list.kind === 'dump' ? steps : steps.filter((step) => !selectsPage(paging, step));
}

export function blockOnPages(block: RegisterBlock, paging: Paging | undefined): RegisterBlock {
  if (!paging) return block;
  const steps = placeDump(paging, stepsOfBlock(block)) as (ValueStep | GapStep)[];
  const moved = [...readings(block)].map((reading, index) => ({
    ...reading,
    address: steps[index]!.address,
  }));
  return blockOf(sortReadings(moved));
}

/**
 * Converts locations with pages to plain addresses for generated code, and inserts a write to the
 * page selector before each change of page.
 */
export function withPageWrites(list: StepList, paging: Paging | undefined): Step[] {
  const steps: Step[] = [];
  // The register page selected so far. A chip with one I2C address per page, and so no selector
  // register, has page 0 at its main address, so page 0 needs no selecting.
  let current = paging && !paging.selector ? 0 : undefined;
  let hasSwitched = false;
  for (const step of list.steps) {
    const location = step.kind === 'delay' ? 0n : toPagedLocation(paging, step.address);
    const page = pageOf(location);
    if (step.kind === 'delay') {
      steps.push(step);
    } else if (selectsPage(paging, step)) {
      // A dump lists the page selector on every page, but only to show which page was read. Do not
      // turn those entries into writes.
      if (list.kind === 'dump' && page !== undefined) continue;
      steps.push({ ...step, address: addressOf(location) });
      hasSwitched = false;
      current = step.mask === undefined ? pageSelectedBy(paging!, step.value) : undefined;
    } else {
      if (hasSwitched && followsSelector(paging, location))
        throw refusal(
          `${formatLocation(location)} has no page, but comes after steps that switch pages`,
          'Give it a page, as in 2:0x44.',
        );
      const switches = page !== undefined && page !== current;
      if (switches) steps.push(pageWrite(paging, location));
      hasSwitched ||= switches;
      steps.push({ ...step, address: addressOf(location) });
      current = page ?? current;
    }
  }
  return steps;
}

function pageWrite(paging: Paging | undefined, location: Location): ValueStep {
  if (!paging?.selector) {
    throw refusal(
      `Generated code cannot reach ${formatLocation(location)} without a page register`,
      paging
        ? 'This page has its own I2C address. Export it as CSV or as a snapshot.'
        : 'Name the chip, or give its page register.',
      paging ? undefined : 'givePageRegister',
    );
  }
  const { address, size } = paging.selector;
  const value = codeOfPage(paging, pageOf(location)!);
  return { kind: 'value', address: BigInt(address), value, size };
}
