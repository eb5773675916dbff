import { idOf, judgeId } from '@shared/analysis/identify';
import { printable } from '@shared/base/text';
import { pickChip, powerChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { EXIT, print, printJson } from '../terminal/output';
import type { DefineCommand } from './command';

async function identify(session: Session, name: string): Promise<number> {
  const { chip, map } = await pickChip(session, name);
  const ref = idOf(chip, map);
  await powerChip(session, chip);
  const reading = await session.engine.call('readOnce', { chip: chip.key, ...ref });
  const { isExpected, value, expected, summary } = judgeId(chip, reading);
  if (session.options.json)
    printJson({ name: chip.name, chip: chip.entry, id: value, expected, matches: isExpected });
  else print(printable(`${chip.name}: ${summary}`));
  return isExpected === false ? EXIT.failed : EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .arguments('<chip>')
    .description('read CHIP_ID; exits 1 if it is not the one that the driver expects')
    .action((chip: string) => run((session) => identify(session, chip)));
