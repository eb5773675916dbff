import { extractBits, widthOf } from '@shared/bits';
import { describeFailure, refusal } from '@shared/failure';
import { resolveSpans } from '@shared/layout';
import { meaningfulField, meaningOf } from '@shared/maps/lookup';
import { hex } from '@shared/numbers';
import { findSpan, spanOf } from '@shared/ranges';
import {
  describeTally,
  findReading,
  readings,
  tally,
  tornWarnings,
  type Reading,
  type RegisterBlock,
} from '@shared/registers';
import type { Snapshot } from '@shared/snapshot/snapshot';
import { formatSnapshot } from '@shared/snapshot/write';
import { count, printable, quote } from '@shared/text';
import { joinReadings, placeValue } from '@shared/values';
import { saveSnapshot } from '../../files/save-snapshot';
import { checkWritable } from '../../files/write-file';
import { EXIT, print, tell } from '../output';
import { pickChip, powerChip, type Session } from '../session';
import { parseWhat } from '../what';

export interface ReadOptions {
  readOnce?: boolean;
  keepTrying?: boolean;
  output?: string;
}

const NOT_TRIED = 'not tried, since the chip seems dead. --keep-trying tries them all.';

/** One line for each kind of problem, however many registers have it. */
function tellProblems(block: RegisterBlock): void {
  block.problems.forEach((problem, position) => {
    const first = block.addresses[block.outcomes.indexOf(position + 1)];
    if (first === undefined) return;
    const others = block.outcomes.filter((outcome) => outcome === position + 1).length - 1;
    const where = hex(first) + (others > 0 ? ` and ${count(others, 'other')}` : '');
    if (problem.untried) tell(`${where}: ${NOT_TRIED}`);
    else if (problem.skipped)
      tell(`${where}: skipped, since ${problem.cause}. --read-once reads it.`);
    else tell(`${where}: ${describeFailure(problem)}`);
  });
}

interface Outcome {
  snapshot: Snapshot;
  block: RegisterBlock;
  /** For the terminal: addresses in their order, then names in the order asked. */
  lines: () => string[];
}

function formatReading(label: string, { size, value, problem }: Reading): string {
  if (!problem) return `${label} = ${hex(value, size)}`;
  if (problem.untried) return `${label} not tried`;
  return `${label} ${problem.skipped ? 'skipped' : `failed (${problem.errno ?? 'EIO'})`}`;
}

async function readChip(
  session: Session,
  name: string,
  what: string[],
  options: ReadOptions,
): Promise<Outcome> {
  const { chip, map } = await pickChip(session, name);
  const asked = what.map((text) => parseWhat(map, text));
  const plainSpans = asked.filter((item) => 'first' in item);
  const named = asked
    .filter((item) => 'ref' in item)
    .map((item) => ({ ...item, placement: placeValue(chip, item.ref) }));
  const spans = [
    ...plainSpans,
    ...named.flatMap(({ placement }) => placement.parts.map(({ address }) => spanOf(address))),
  ];
  resolveSpans(chip.layout.reach, spans);
  await powerChip(session, chip);
  const snapshot = await session.engine.call('snapshot', {
    job: 'read',
    parts: [{ chip: chip.key, spans: spans.length > 0 ? spans : undefined }],
    readHazards: options.readOnce,
    keepTrying: options.keepTrying,
  });
  const saved = snapshot.chips[0]!;
  const block = saved.registers;
  tellProblems(block);
  for (const warning of tornWarnings(block)) tell(`note: ${warning}`);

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
      ...plain.map((reading) => formatReading(hex(reading.address), reading)),
      ...namedLines.map(printable),
    ];
  };
  return { snapshot, block, lines };
}

export async function read(
  session: Session,
  name: string,
  what: string[],
  options: ReadOptions,
): Promise<number> {
  const { snapshot, block, lines } = await readChip(session, name, what, options);
  print(session.options.json ? formatSnapshot(snapshot) : lines().join('\n'));
  const outcome = tally([block]);
  return outcome.failed > 0 || outcome.read === 0 ? EXIT.failed : EXIT.ok;
}

export async function dump(
  session: Session,
  name: string,
  ranges: string[],
  options: ReadOptions,
): Promise<number> {
  const output = options.output === '-' ? undefined : options.output;
  const file = ranges.find((text) => text.endsWith('.json'));
  if (file !== undefined)
    throw refusal(`${quote(file)} is not a range`, 'To write a file, put -o before it.');
  if (output !== undefined) await checkWritable(output);
  const { snapshot, block } = await readChip(session, name, ranges, options);
  if (output === undefined) print(formatSnapshot(snapshot));
  else await saveSnapshot(output, snapshot);
  const outcome = tally([block]);
  tell(describeTally(outcome));
  return outcome.read === 0 ? EXIT.failed : EXIT.ok;
}
