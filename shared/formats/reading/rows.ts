// The last stage of importing tables, spreadsheets, XML and lines matched by patterns. All of them
// give rows whose cells are labelled as address, value, mask and so on.
import { refusal } from '../../base/failure';
import { hex } from '../../base/numbers';
import { quote } from '../../base/text';
import { formatLocation, formatPage, pageOf } from '../../model/location';
import type { Step, StepList } from '../../model/sequence-step';
import type { Destination } from './chips';
import type { Findings } from './findings';
import type { Line } from './lines';
import { needsRadix, showsHex } from './numbers';
import type { Role } from './roles';
import {
  destinationOfRow,
  isDelayRow,
  ONLY_READS,
  stepsOfRow,
  type Cells,
  type Radixes,
} from './row-steps';
import { Section } from './sections';

export interface Row extends Line {
  cells: Cells;
}

export interface RowRules {
  /** The radix of numbers without 0x, for each role where the file states it. */
  radixes?: Radixes;
  /** If the addresses have 0x, read numbers without it as decimal, as source code does. */
  isCode?: boolean;
  /**
   * The wording for a "could be hex or decimal" error: where the number is, and how to state its
   * radix.
   */
  describe: (role: Role) => { place: string; cure: string };
}

const CHIP_ROLES = ['chip', 'chip7', 'chip8'] as const;
const NUMBER_ROLES = ['page', 'address', 'high', 'low', 'value', 'mask', ...CHIP_ROLES] as const;

/**
 * Finds the radix of numbers without 0x in each column (address, value and so on), from `rules` or
 * from the other cells. Throws rather than guess when a number could be hex or decimal.
 */
export function findRadixes(rows: readonly Row[], rules: RowRules): Radixes {
  const hexRoles = new Set<Role>();
  const unclear = new Map<Role, string>();
  let hasMarkedAddress = false;
  for (const { cells } of rows) {
    if (isDelayRow(cells)) continue;
    hasMarkedAddress ||= /^0x/i.test(cells.address ?? '');
    for (const role of NUMBER_ROLES) {
      const text = cells[role];
      if (text === undefined) continue;
      if (showsHex(text)) hexRoles.add(role);
      else if (needsRadix(text) && !unclear.has(role)) unclear.set(role, text);
    }
  }
  const isHexThroughout = !hasMarkedAddress && [...hexRoles].some((role) => role !== 'page');
  const ofCode = rules.isCode && hasMarkedAddress ? 10 : undefined;
  const radixes: Radixes = {};
  for (const role of NUMBER_ROLES) {
    radixes[role] = rules.radixes?.[role] ?? (isHexThroughout || hexRoles.has(role) ? 16 : ofCode);
    if (radixes[role] || !unclear.has(role)) continue;
    const { place, cure } = rules.describe(role);
    throw refusal(`${quote(unclear.get(role)!)} ${place} could be hex or decimal`, cure);
  }
  return radixes;
}

function describeReading(step: Step | string, to: Destination): string {
  if (typeof step === 'string') return step;
  if (step.kind === 'delay') return `wait ${step.ms} ms`;
  const chip = to.busAddress === undefined ? '' : ` on ${hex(to.busAddress)}`;
  if (step.kind === 'gap') return `${formatLocation(step.address)} has no value${chip}`;
  const mask = step.mask === undefined ? '' : ` (only the bits ${hex(step.mask)})`;
  return `${formatLocation(step.address)} = ${hex(step.value, step.size)}${mask}${chip}`;
}

/**
 * Whether a row seems meant as a write or a delay. A row with an address but no value only
 * describes a register, and a row with neither is a heading or a note.
 */
function looksLikeStep(cells: Cells): boolean {
  const { address = '', high = '', value, delay, delayUs, delayS } = cells;
  const isWait = isDelayRow(cells) || /\d/.test(delay ?? delayUs ?? delayS ?? '');
  return isWait || (value !== undefined && /\d|^[a-f]{2}\b/i.test(`${address}${high} ${value}`));
}

/**
 * Adds a table row's register value and delay to `section`. Returns a function that tells the user
 * how the row was interpreted.
 */
export function addRow(section: Section, row: Row, radixes: Radixes): () => string {
  const leaveOut = (reason: string, isLost: boolean | undefined): (() => string) => {
    section.leaveOut(row, reason, isLost);
    return () => reason;
  };
  const isLost = (): true | undefined => looksLikeStep(row.cells) || undefined;
  const to = destinationOfRow(row.cells, radixes);
  if (typeof to === 'string') return leaveOut(to, isLost());
  const steps = stepsOfRow(row.cells, radixes);
  for (const step of steps) {
    if (typeof step === 'string') leaveOut(step, step !== ONLY_READS && isLost());
    else section.add(row, step, to);
  }
  return () => steps.map((step) => describeReading(step, to)).join(', ');
}

/**
 * Splits table rows into one group (`Section`) for each register map that they name. A row that
 * names no map belongs to the same map as the row above.
 */
export function sectionsOfRows(
  rows: readonly Row[],
  name: string | undefined,
  rules: RowRules,
  findings: Findings,
): Section[] {
  const radixes = findRadixes(rows, rules);
  const maps = new Set(rows.flatMap(({ cells }) => cells.map ?? []));
  findings.checkSections(maps.size);
  const titleOf = (map: string): string => (name === undefined ? map : `${name}: ${map}`);
  const sections = new Map([...maps].map((map) => [map, new Section(titleOf(map), findings)]));
  const isOne = maps.size < 2 && (name !== undefined || findings.answers.table === undefined);
  let current = (isOne ? undefined : [...sections.values()][0]) ?? new Section(name, findings);
  for (const row of rows) {
    if (!isOne) current = sections.get(row.cells.map ?? '') ?? current;
    addRow(current, row, radixes);
  }
  return isOne || maps.size === 0 ? [current] : [...sections.values()];
}

/** If the registers are paged and the user chose a page (`answers.table`), keeps only that page. */
export function onChosenPage(list: StepList, { answers: { table } }: Findings): StepList {
  const pageAt = (step: Step): number | undefined =>
    step.kind === 'delay' ? undefined : pageOf(step.address);
  const pages = new Set(list.steps.flatMap((step) => pageAt(step) ?? []));
  if (table === undefined || pages.size === 0) return list;
  const wanted = Number(table);
  if (!pages.has(wanted)) {
    const known = [...pages].map(formatPage).join(', ');
    throw refusal(`The file has no page ${quote(table)}`, `Choose from: ${known}.`);
  }
  let isOnIt = false;
  const steps = list.steps.filter((step) =>
    step.kind === 'delay' ? isOnIt : (isOnIt = pageAt(step) === wanted),
  );
  return { ...list, steps };
}
