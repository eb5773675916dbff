import { attemptAsync, describeFailure, refusal } from '@shared/failure';
import { checkEeprom, checkWrite } from '@shared/layout';
import { hex, parseNumber } from '@shared/numbers';
import { count, quote } from '@shared/text';
import { describeWrite, judgeWrite, wentWrong, type WriteResult } from '@shared/writes';
import { EXIT, print, printJson, tell } from '../output';
import { pickChip, powerChip, type Session } from '../session';

export interface WriteOptions {
  confirmEeprom?: boolean;
}

function parseAssignment(text: string): { address: bigint; value: bigint } {
  const [what, value, ...rest] = text.split('=');
  if (!what || !value || rest.length > 0) {
    throw refusal(`${quote(text)} is not an assignment`, 'Write it as 0x12=0x80.');
  }
  return { address: parseNumber(what), value: parseNumber(value) };
}

function writeJson(result: WriteResult): object {
  const { address, size, value, readBack } = result;
  const status = judgeWrite(result);
  const failure = wentWrong(status) ? (result.failure ?? readBack?.problem) : undefined;
  return {
    address: hex(address),
    written: hex(value, size),
    readBack: readBack?.value === undefined ? undefined : hex(readBack.value, size),
    status,
    error: failure?.errno,
    message: failure && describeFailure(failure),
  };
}

/** Checks every assignment before the first write, and stops at the first failure. */
export async function write(
  session: Session,
  name: string,
  texts: string[],
  { confirmEeprom }: WriteOptions,
): Promise<number> {
  const { engine, options } = session;
  const assignments = texts.map(parseAssignment);
  const chip = await pickChip(session, name);
  const checked = assignments.map(({ address, value }) => ({
    address,
    value,
    size: checkWrite(chip, address, value),
  }));

  checkEeprom(chip, confirmEeprom);
  await powerChip(session, chip);
  await engine.call('allowWrites', { allowed: true });
  const results: WriteResult[] = [];
  let failed = false;
  for (const { address, value, size } of checked) {
    const sent = await attemptAsync(() =>
      engine.call('write', { chip: chip.key, address, value, eepromConfirmed: confirmEeprom }),
    );
    const result = sent.ok ? sent.value : { address, value, size, failure: sent.failure };
    results.push(result);
    failed = wentWrong(judgeWrite(result));
    const line = `${hex(address)}: ${describeWrite(result)}`;
    if (failed) {
      tell(line);
      break;
    }
    if (!options.json) print(line);
  }
  if (options.json) printJson(results.map(writeJson));
  const left = checked.length - results.length;
  if (left > 0) tell(`${count(left, 'later write')} not made`);
  return failed ? EXIT.failed : EXIT.ok;
}
