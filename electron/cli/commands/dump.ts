import { refusal } from '@shared/base/failure';
import { quote } from '@shared/base/text';
import { withNames } from '@shared/formats/snapshot/names';
import { formatSnapshot } from '@shared/formats/snapshot/write';
import { describeTally, tally } from '@shared/model/tally';
import { saveSnapshot } from '../../files/save-snapshot';
import { checkWritable } from '../../files/write-file';
import { KEEP_TRYING, READ_ONCE } from '../input/options';
import { pickChip } from '../session/pick-chip';
import { readChip, type ReadOptions } from '../session/read-chip';
import type { Session } from '../session/session';
import { EXIT, print, tell } from '../terminal/output';
import type { DefineCommand } from './command';

async function dump(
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
  const picked = await pickChip(session, name);
  const { snapshot: taken, block } = await readChip(session, picked, ranges, options);
  const snapshot = { ...taken, chips: [withNames(taken.chips[0]!, picked.map)] };
  if (output === undefined) print(formatSnapshot(snapshot));
  else await saveSnapshot(output, snapshot);
  const outcome = tally([block]);
  tell(describeTally(outcome));
  return outcome.read === 0 ? EXIT.failed : EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .arguments('<chip> [range...]')
    .description(
      'take a JSON snapshot; by default, of every register that the driver uses or the map names',
    )
    .option('-o, --output <file>', 'write it to a file')
    .option('--controls', "add the values of the chip's V4L2 controls")
    .option('--pipeline', "add the links and formats of the chip's device")
    .option(...READ_ONCE)
    .option(...KEEP_TRYING)
    .action((chip: string, ranges: string[], own: ReadOptions) =>
      run((session) => dump(session, chip, ranges, own)),
    );
