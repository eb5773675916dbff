import type { WatchBatch } from '@shared/contract/engine';
import { describeFailure, refusal } from '@shared/failure';
import { resolveSpans } from '@shared/layout';
import { MAX_WATCHED } from '@shared/limits';
import { plainValue } from '@shared/maps/lookup';
import { addressesIn, countRegisters } from '@shared/ranges';
import { count as counted } from '@shared/text';
import { placeValue, readEffectOf } from '@shared/values';
import { csvHeader, csvRow } from '@shared/watch/csv';
import { EXIT, print, tell } from '../output';
import { pickChip, powerChip, type Session } from '../session';
import { outputClosed, outputDrained } from '../standard-output';
import { parseWhat } from '../what';

export interface WatchOptions {
  rate: number;
  count?: number;
}

function csvRows({ times, values, failed, failures }: WatchBatch, start: number): string {
  const rows = Array.from(times, (time, row) => {
    const cells = failures.map((_, column) => row * failures.length + column);
    return csvRow(
      time - start,
      cells.map((at) => (failed[at] ? undefined : values[at])),
    );
  });
  return rows.join('\n');
}

export async function watch(
  session: Session,
  name: string,
  what: string[],
  { rate, count }: WatchOptions,
): Promise<number> {
  const { engine, interruption } = session;
  const { chip, map } = await pickChip(session, name);
  const watched = what.flatMap((text) => {
    const parsed = parseWhat(map, text);
    if ('ref' in parsed) return [parsed];
    const ranges = resolveSpans(chip.layout.reach, [parsed]);
    if (countRegisters(ranges) > MAX_WATCHED)
      throw refusal(`At most ${MAX_WATCHED} values can be watched`);
    return addressesIn(ranges).map((address) => plainValue(map, address));
  });
  if (watched.length > MAX_WATCHED) throw refusal(`At most ${MAX_WATCHED} values can be watched`);
  for (const { ref, label } of watched) {
    const effect = readEffectOf(chip, placeValue(chip, ref));
    if (effect) throw refusal(`${label} cannot be watched, since ${effect}`);
  }
  await powerChip(session, chip);

  print(csvHeader(watched.map(({ label }) => label)));
  const totals = { taken: 0, missed: 0, anyRead: false };
  const told = new Set<string>();
  let start: number | undefined;
  const finished = new Promise<void>((resolve) => {
    session.onEvent = ({ event, data: batch }) => {
      if (event !== 'watched') return;
      print(csvRows(batch, (start ??= batch.times[0]!)));
      batch.failures.forEach((failure, column) => {
        const text = failure && `${watched[column]!.label}: ${describeFailure(failure)}`;
        if (!text || told.has(text)) return;
        told.add(text);
        tell(text);
      });
      totals.taken += batch.times.length;
      totals.missed += batch.missed;
      totals.anyRead ||= batch.failed.includes(0);
      if (totals.taken === count) return resolve();
      void outputDrained().then(() => engine.send('watchReceived', {}));
    };
    // Stopping sends the samples that were still waiting.
    interruption.handleWith(() => void engine.send('stopWatch', {}).then(() => resolve()));
  });
  const items = watched.map(({ ref }) => ({ chip: chip.key, ...ref }));
  process.once('exit', () =>
    tell(`${counted(totals.taken, 'sample')} taken, ${totals.missed} missed`),
  );
  await engine.call('watch', { run: 0, items, rateHz: rate, count });
  await Promise.race([finished, outputClosed, session.lost]);
  return interruption.status ?? (totals.anyRead ? EXIT.ok : EXIT.failed);
}
