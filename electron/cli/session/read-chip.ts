import { extractBits, widthOf } from '@shared/base/bits';
import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { count, printable } from '@shared/base/text';
import { rangesWithMap } from '@shared/chips/map-ranges';
import { resolveSpans } from '@shared/model/address-layout';
import { bareSpans, findSpan, spanOf, type Span } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import { cardOf, videoNodesOf } from '@shared/model/inventory';
import { formatLocation } from '@shared/model/location';
import { meaningfulField, meaningOf } from '@shared/model/map/lookup';
import type { RegisterMap } from '@shared/model/map/map';
import { wasNotTried, type Reading } from '@shared/model/reading';
import {
  findReading,
  readings,
  tornWarnings,
  type RegisterBlock,
} from '@shared/model/register-block';
import type { Snapshot } from '@shared/model/snapshot';
import { joinReadings, placeValue } from '@shared/model/value-placement';
import { parseWhat, spellingOf } from '../input/what';
import { tell } from '../terminal/output';
import { powerChip, type PickedChip } from './pick-chip';
import type { Session } from './session';
import { failureText } from '../terminal/failure-text';

export interface ReadOptions {
  readOnce?: boolean;
  keepTrying?: boolean;
  controls?: boolean;
  pipeline?: boolean;
  output?: string;
}

const NOT_TRIED = 'not tried, since the chip seems dead. --keep-trying tries them all.';

/** Prints one line for each kind of read problem, however many registers have it. */
function tellProblems(block: RegisterBlock): void {
  block.problems.forEach((problem, position) => {
    const first = block.addresses[block.outcomes.indexOf(position + 1)];
    if (first === undefined) return;
    const others = block.outcomes.filter((outcome) => outcome === position + 1).length - 1;
    const where = formatLocation(first) + (others > 0 ? ` and ${count(others, 'other')}` : '');
    if (problem.untried) tell(`${where}: ${NOT_TRIED}`);
    else if (problem.skipped)
      tell(`${where}: skipped, since ${problem.cause}. --read-once reads it.`);
    else tell(`${where}: ${failureText(problem)}`);
  });
}

interface Outcome {
  snapshot: Snapshot;
  block: RegisterBlock;
  /**
   * Returns the lines to print: plain addresses in ascending order, then names in the order given.
   */
  lines: () => string[];
}

function formatReading(label: string, { size, value, problem }: Reading): string {
  if (!problem) return `${label} = ${hex(value, size)}`;
  if (problem.untried) return `${label} not tried`;
  return `${label} ${wasNotTried(problem) ? 'skipped' : `failed (${problem.errno ?? 'EIO'})`}`;
}

/**
 * Returns the ranges to read when the user gave none. Undefined if the chip has no known ranges, so
 * that the engine reports why.
 */
function defaultSpans(chip: Chip, map: RegisterMap): Span[] | undefined {
  const ranges = rangesWithMap(chip, map);
  return ranges.length > 0 ? bareSpans(ranges) : undefined;
}

export async function readChip(
  session: Session,
  { chip, map }: PickedChip,
  what: string[],
  options: ReadOptions,
): Promise<Outcome> {
  const asked = what.map((text) => parseWhat(map, text, chip.paging));
  const plainSpans = asked.filter((item) => 'first' in item);
  const named = asked
    .filter((item) => 'ref' in item)
    .map((item) => ({ ...item, placement: placeValue(chip, item.ref) }));
  const spans = [
    ...plainSpans,
    ...named.flatMap(({ placement }) => placement.parts.map(({ address }) => spanOf(address))),
  ];
  resolveSpans(chip.layout.reach, spans);
  const pipelineOf = options.pipeline
    ? videoNodesOf(cardOf(session.inventory, chip.key))
    : undefined;
  if (options.pipeline && !pipelineOf)
    throw refusal(`${chip.name} belongs to no video device, so it has no pipeline`);
  await powerChip(session, chip);
  const snapshot = await session.engine.call('snapshot', {
    job: 'read',
    parts: [{ chip: chip.key, spans: spans.length > 0 ? spans : defaultSpans(chip, map) }],
    readHazards: options.readOnce,
    keepTrying: options.keepTrying,
    controls: options.controls,
    pipelineOf,
  });
  const saved = snapshot.chips[0]!;
  const block = saved.registers;
  const spell = spellingOf(what, chip.paging);
  if (chip.paging) saved.registers = { ...block, addresses: block.addresses.map(spell) };
  tellProblems(saved.registers);
  if (options.controls && !saved.controls) tell('note: the chip has no controls of its own to add');
  if (pipelineOf && !snapshot.pipeline)
    tell('note: the pipeline could not be read; the pipeline command says why');
  for (const warning of tornWarnings(saved.registers)) tell(`note: ${warning}`);

  const namedLines = named.map(({ placement, ...asNamed }) => {
    const {
      label,
      ref: { bits },
    } = asNamed;
    const whole = joinReadings(
      placement,
      placement.parts.map(({ address }) => findReading(block, address)!),
    );
    if (whole.problem) return formatReading(label, whole);
    const value = extractBits(whole.value, bits);
    const size = bits ? Math.ceil(widthOf(bits) / 8) : whole.size;
    saved.named = { ...saved.named, [label]: hex(value, size) };
    return `${formatReading(label, { ...whole, size, value })} (${meaningOf(meaningfulField(asNamed), value) ?? value.toString()})`;
  });
  const lines = (): string[] => {
    const plain = [...readings(block)].filter(({ address }) => findSpan(plainSpans, address));
    return [
      ...plain.map((reading) => formatReading(formatLocation(spell(reading.address)), reading)),
      ...namedLines.map(printable),
    ];
  };
  return { snapshot, block, lines };
}
