import { driverCheckAsText } from '@shared/analysis/driver-check/as-text';
import { refusal } from '@shared/base/failure';
import { checkDriver } from '../session/check-driver';
import { describeChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { EXIT, print, printJson } from '../terminal/output';
import type { DefineCommand } from './command';

async function check(session: Session, name: string, streams: boolean): Promise<number> {
  const { json, keepPowered, keepStreaming } = session.options;
  if (keepPowered || keepStreaming)
    throw refusal(
      'A check powers the chip and streams by itself',
      'Leave out --keep-powered and --keep-streaming; --stream adds the rules that need frames.',
    );
  const { chip } = await describeChip(session, name);
  const result = await checkDriver(session, chip, streams);
  if (json) printJson(result);
  else print(driverCheckAsText(result));
  return result.rules.some(({ verdict }) => verdict === 'fail') ? EXIT.failed : EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .arguments('<chip>')
    .description("check a sensor's driver; it sets controls and modes, and puts them back")
    .option('--stream', 'add the rules that need frames, which locks other programs out')
    .action((chip: string, { stream = false }: { stream?: boolean }) =>
      run((session) => check(session, chip, stream)),
    );
