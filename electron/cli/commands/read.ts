import { formatSnapshot } from '@shared/formats/snapshot/write';
import { tally } from '@shared/model/tally';
import { KEEP_TRYING, READ_ONCE } from '../input/options';
import { pickChip } from '../session/pick-chip';
import { readChip, type ReadOptions } from '../session/read-chip';
import type { Session } from '../session/session';
import { EXIT, print } from '../terminal/output';
import type { DefineCommand } from './command';

async function read(
  session: Session,
  name: string,
  what: string[],
  options: ReadOptions,
): Promise<number> {
  const { snapshot, block, lines } = await readChip(
    session,
    await pickChip(session, name),
    what,
    options,
  );
  print(session.options.json ? formatSnapshot(snapshot) : lines().join('\n'));
  const outcome = tally([block]);
  return outcome.failed > 0 || outcome.read === 0 ? EXIT.failed : EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .arguments('<chip> <what...>')
    .description('read addresses, inclusive ranges (0x10-0x1f, 2:0x00-0xff) or names')
    .option(...READ_ONCE)
    .option(...KEEP_TRYING)
    .action((chip: string, what: string[], own: ReadOptions) =>
      run((session) => read(session, chip, what, own)),
    );
