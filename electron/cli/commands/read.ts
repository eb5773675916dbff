import { describeFailure } from '@shared/failure';
import { resolveSpans } from '@shared/layout';
import { hex } from '@shared/numbers';
import { parseSpan } from '@shared/ranges';
import { describeTally, readings, tally, type RegisterBlock } from '@shared/registers';
import type { Snapshot } from '@shared/snapshot/snapshot';
import { formatSnapshot } from '@shared/snapshot/write';
import { count } from '@shared/text';
import { saveSnapshot } from '../../files/save-snapshot';
import { checkWritable } from '../../files/write-file';
import { EXIT, print, tell } from '../output';
import { pickChip, powerChip, type Session } from '../session';

export interface ReadOptions {
  readOnce?: boolean;
  output?: string;
}

/** One line for each kind of problem, however many registers have it. */
function tellProblems(block: RegisterBlock): void {
  block.problems.forEach((problem, position) => {
    const first = block.addresses[block.outcomes.indexOf(position + 1)];
    if (first === undefined) return;
    const others = block.outcomes.filter((outcome) => outcome === position + 1).length - 1;
    const where = hex(first) + (others > 0 ? ` and ${count(others, 'other')}` : '');
    if (problem.skipped) tell(`${where}: skipped, since ${problem.cause}. --read-once reads it.`);
    else tell(`${where}: ${describeFailure(problem)}`);
  });
}

async function readChip(
  session: Session,
  name: string,
  what: string[],
  options: ReadOptions,
): Promise<{ snapshot: Snapshot; block: RegisterBlock }> {
  const spans = what.length > 0 ? what.map((text) => parseSpan(text)) : undefined;
  const chip = await pickChip(session, name);
  if (spans) resolveSpans(chip.layout.reach, spans);
  await powerChip(session, chip);
  const snapshot = await session.engine.call('snapshot', {
    job: 'read',
    parts: [{ chip: chip.key, spans }],
    readHazards: options.readOnce,
  });
  const block = snapshot.chips[0]!.registers;
  tellProblems(block);
  return { snapshot, block };
}

function formatReadings(block: RegisterBlock): string {
  const lines = [...readings(block)].map(({ address, size, value, problem }) => {
    if (!problem) return `${hex(address)} = ${hex(value, size)}`;
    return `${hex(address)} ${problem.skipped ? 'skipped' : `failed (${problem.errno ?? 'EIO'})`}`;
  });
  return lines.join('\n');
}

export async function read(
  session: Session,
  name: string,
  what: string[],
  options: ReadOptions,
): Promise<number> {
  const { snapshot, block } = await readChip(session, name, what, options);
  print(session.options.json ? formatSnapshot(snapshot) : formatReadings(block));
  const outcome = tally([block]);
  return outcome.failed > 0 || outcome.read === 0 ? EXIT.failed : EXIT.ok;
}

export async function dump(
  session: Session,
  name: string,
  ranges: string[],
  options: ReadOptions,
): Promise<number> {
  const { output } = options;
  if (output !== undefined) await checkWritable(output);
  const { snapshot, block } = await readChip(session, name, ranges, options);
  if (output === undefined) print(formatSnapshot(snapshot));
  else await saveSnapshot(output, snapshot);
  const outcome = tally([block]);
  tell(describeTally(outcome));
  return outcome.read === 0 ? EXIT.failed : EXIT.ok;
}
