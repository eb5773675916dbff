import { Option } from 'commander';
import { probeFacts } from '@shared/analysis/probe-facts';
import { FailureError, refusal } from '@shared/base/failure';
import { MAX_DELAY_MS, MAX_TRACED_CHIPS } from '@shared/base/limits';
import { count } from '@shared/base/text';
import { isOnBus } from '@shared/model/trace/event';
import { namingOfChip } from '@shared/model/trace/wire';
import { runBeside } from '../../links/shell/run-beside';
import { optionParser, refuseJson, splitAtDashes } from '../input/options';
import { describeChip, powerChip, type PickedChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { terminalAsk } from '../terminal/ask';
import { EXIT, print, tell } from '../terminal/output';
import { outputClosed } from '../terminal/standard-output';
import { TRACE_OUTPUTS } from '../terminal/trace-output';
import type { DefineCommand } from './command';

interface TraceOptions {
  to?: keyof typeof TRACE_OUTPUTS;
  seconds?: number;
  callers?: boolean;
  messages?: boolean;
  probe?: boolean;
  confirmRebind?: boolean;
}

const LONGEST_SECONDS = (MAX_DELAY_MS / 1000) * 24;
/** How long to keep tracing after the command ends, to catch the driver powering the chip down. */
const TRAILING_TRACE_MS = 100;

function parseSeconds(text: string): number {
  const seconds = /^\d+(\.\d+)?$/.test(text) ? Number(text) : 0;
  if (seconds > 0 && seconds <= LONGEST_SECONDS) return seconds;
  throw refusal(`Give a number of seconds up to ${LONGEST_SECONDS}`);
}

function after(ms: number, stop: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    stop.addEventListener('abort', () => clearTimeout(timer));
  });
}

async function confirmRebind({ chip }: PickedChip): Promise<void> {
  const text = `This unbinds the driver of ${chip.name} and binds it again, which resets the chip. Nothing may be streaming from it. Go on? [y/N]`;
  const answer = process.stderr.isTTY
    ? await terminalAsk()?.({ kind: 'confirm', text })
    : undefined;
  if (/^y(es)?$/i.test(answer?.trim() ?? '')) return;
  throw refusal(
    `The driver of ${chip.name} was left bound`,
    'To rebind it without a question, add --confirm-rebind.',
  );
}

async function probe({ engine }: Session, { chip, map }: PickedChip): Promise<number> {
  await engine.call('allowWrites', { allowed: true });
  const outcome = await engine.call('traceProbe', { chip: chip.key });
  await engine.call('stopTrace', {});
  tell(probeFacts(outcome, namingOfChip(chip, map)).join('\n  '));
  return outcome.driver === undefined ? EXIT.failed : EXIT.ok;
}

async function runCommand(command: string[], stop: AbortSignal): Promise<number> {
  const status = await runBeside(command, stop);
  if (stop.aborted) return EXIT.ok;
  await after(TRAILING_TRACE_MS, stop);
  if (status !== 0) tell(`the command ended with status ${status}`);
  return status === 0 ? EXIT.ok : EXIT.failed;
}

/** Prints trace events as they arrive. The returned promise rejects if the trace fails. */
function printEvents(session: Session, picks: PickedChip[], options: TraceOptions): Promise<never> {
  const output = TRACE_OUTPUTS[options.to ?? (session.options.json ? 'json' : 'text')];
  const namings = new Map(picks.map(({ chip, map }) => [chip.name, namingOfChip(chip, map)]));
  const totals = { events: 0, failed: 0, lost: 0 };
  if (output.head !== undefined) print(output.head);
  process.once('exit', () => {
    const losses =
      totals.lost > 0 ? `; events were lost or cut off in ${count(totals.lost, 'place')}` : '';
    tell(
      `${count(totals.events, 'event')}, with ${count(totals.failed, 'failed transfer')}${losses}`,
    );
  });
  return new Promise((_resolve, reject) => {
    session.onEvent = ({ event, data }) => {
      if (event !== 'traced') return;
      const { events } = data;
      if (events.length > 0) print(output.rows(events, namings));
      totals.events += events.length;
      totals.failed += events.filter(
        (each) => isOnBus(each) && each.error && !each.continues,
      ).length;
      totals.lost += events.filter(({ kind }) => kind === 'lost').length;
      if (data.failure) reject(new FailureError(data.failure));
    };
  });
}

async function trace(
  session: Session,
  names: string[],
  command: string[],
  options: TraceOptions,
): Promise<number> {
  const { engine, interruption } = session;
  const picks: PickedChip[] = [];
  for (const name of names) picks.push(await describeChip(session, name));
  if (options.probe && !options.confirmRebind) await confirmRebind(picks[0]!);
  const chips = [...new Set(picks.map(({ chip }) => chip.key))];
  const { callers, messages } = options;
  const { notes } = await engine.call('startTrace', { chips, callers, messages });
  const failed = printEvents(session, picks, options);
  for (const note of notes) tell(`note: ${note}`);
  for (const { chip } of picks) await powerChip(session, chip);

  const stop = new AbortController();
  const endings: Promise<unknown>[] = [failed, session.lost, outputClosed];
  endings.push(new Promise<void>((resolve) => interruption.handleWith(resolve)));
  if (options.seconds !== undefined) endings.push(after(options.seconds * 1000, stop.signal));
  if (options.probe) endings.push(probe(session, picks[0]!));
  else if (command.length > 0) endings.push(runCommand(command, stop.signal));
  else if (options.seconds === undefined) tell('tracing until Ctrl+C');
  const status = await Promise.race(endings).finally(() => stop.abort());
  await engine.call('stopTrace', {});
  return interruption.status ?? (typeof status === 'number' ? status : EXIT.ok);
}

export const define: DefineCommand = (command, { shared, run }) =>
  command
    .arguments('<chip...>')
    .usage('[options] <chip...> [-- command...]')
    .description(
      "show the driver's bus traffic and the chip's power, while a command runs or until Ctrl+C",
    )
    .addOption(
      new Option('--to <format>', 'output format; json prints one object per line').choices(
        Object.keys(TRACE_OUTPUTS),
      ),
    )
    .option('--seconds <n>', 'stop after this long', optionParser(parseSeconds))
    .option('--callers', "name the driver's function for each transfer")
    .option('--messages', "add the kernel's messages about the chips and their receivers")
    .option('--probe', 'unbind and rebind the driver, and trace its probe')
    .option('--confirm-rebind', 'with --probe, rebind without asking')
    .action((words: string[], own: TraceOptions) => {
      const [chips, beside] = splitAtDashes(words);
      if (own.to && own.to !== 'json') refuseJson(shared(), `--to ${own.to}`);
      if (chips.length === 0 || chips.length > MAX_TRACED_CHIPS)
        throw refusal(`Name from 1 to ${MAX_TRACED_CHIPS} chips, before any "--"`);
      if (own.probe && (chips.length > 1 || beside.length > 0 || own.seconds !== undefined))
        throw refusal('--probe takes one chip, and neither a command nor --seconds');
      return run((session) => trace(session, chips, beside, own));
    });
