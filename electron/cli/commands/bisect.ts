import { Option } from 'commander';
import { fileWarnings, planBisect, type BisectRequest } from '@shared/analysis/bisect/plan';
import {
  culpritsOf,
  describeOutcome,
  describeSeen,
  describeTrial,
  VERDICT_WORDS,
  type Culprit,
} from '@shared/analysis/bisect/report';
import { pairParties, type Party } from '@shared/analysis/compare/parties';
import { attemptAsync, FailureError, refusal, unwrap } from '@shared/base/failure';
import { MAX_SETTLING_FRAMES, MAX_TRIALS } from '@shared/base/limits';
import { rangesWithMap } from '@shared/chips/map-ranges';
import { liveReader } from '@shared/contract/live-reader';
import { runBisect, type BisectRun } from '@shared/contract/run-bisect';
import { addressBytesOn, formatLocationOn } from '@shared/model/address-spelling';
import { writeOfCandidate, type BisectLog } from '@shared/model/bisect';
import { DEFAULT_SETTLING_FRAMES } from '@shared/model/picture/sweep';
import { describeWrite, judgeWrite, wentWrong } from '@shared/model/write-result';
import { requireReplaceable } from '../../files/bisect-file';
import {
  addAnswerOptions,
  answersOf,
  listOption,
  parseRangesOption,
  type AnswerOptions,
} from '../input/answer-options';
import { integerOption, refuseJson, splitAtDashes } from '../input/options';
import { addPictureOptions, requireRegionInFrame } from '../input/picture-options';
import { hintsOf, isFile, partiesOfFile, readValuesFile } from '../input/values-file';
import { pickChip, powerChip, type PickedChip } from '../session/pick-chip';
import { pickJudge, type JudgeOptions } from '../session/pick-judge';
import { nodesFedBy } from '../session/pick-node';
import { beginSaving, resumedLog, type SavingOptions } from '../session/saved-search';
import type { Session } from '../session/session';
import {
  CAUSE_FORMATS,
  printFinding,
  printPlan,
  tellPlan,
  type CauseFormat,
} from '../terminal/bisect-report';
import { failureText } from '../terminal/failure-text';
import { EXIT, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface BisectOptions extends JudgeOptions, SavingOptions, Omit<AnswerOptions, 'table'> {
  /** The `--table` values: one for both files, or one for each. */
  table?: string[];
  restart?: boolean;
  repeat?: boolean;
  settle: number;
  dryRun?: boolean;
  force?: boolean;
  apply?: boolean;
  to?: CauseFormat;
}

const JOB = 'bisect';

async function readRequest(
  session: Session,
  { chip, map }: PickedChip,
  [good, bad]: string[],
  options: BisectOptions,
): Promise<BisectRequest> {
  const ranges = rangesWithMap(chip, map);
  const own = { name: chip.name, chip, ranges };
  async function partyOf(operand: string | undefined, table = options.table?.[0]): Promise<Party> {
    if (operand === undefined) return own;
    if (!isFile(operand)) {
      const other = (await pickChip(session, operand)).chip;
      if (other.key !== chip.key && session.options.keepPowered && other.power)
        await session.engine.call('keepPowered', { chip: other.key, keep: true });
      return { name: other.name, chip: other, ranges };
    }
    const answers = answersOf({ ...options, table }, session.options);
    const content = await readValuesFile(operand, answers, hintsOf(chip), map);
    return pairParties([own], partiesOfFile(content, operand, table, session.options)).pairs[0]![1];
  }
  const sides = { good: await partyOf(good), bad: await partyOf(bad, options.table?.[1]) };
  if (Object.values(sides).every((party) => 'chip' in party && party.chip.key === chip.key))
    throw refusal(
      `Both sides are ${chip.name} as it is`,
      'Give a file of the good or the bad state.',
    );
  const names = { good: good!, bad: bad ?? chip.name };
  return { chip, map, ranges, ...sides, names, skipped: options.skip };
}

function requireForce(warnings: string[], { force, dryRun }: BisectOptions): void {
  for (const warning of warnings) tell(`warning: ${warning}`);
  if (warnings.length > 0 && !force && !dryRun)
    throw refusal('Nothing was written', 'To go on despite the warning, add --force.');
}

/** Starts the chip's stream, and returns the means to restart it. */
async function startStream(
  session: Session,
  { chip }: PickedChip,
  options: BisectOptions,
): Promise<NonNullable<BisectRun['stream']>> {
  const { call } = session.engine;
  const node = (await nodesFedBy(session, chip))[0]!;
  const start = async (): Promise<void> =>
    requireRegionInFrame(options, await call('startStream', { node }));
  await start();
  tell(`streaming from ${node}, which no other program can do meanwhile`);
  return { start, stop: () => call('stopStream', {}) };
}

async function applyCure(
  { engine }: Session,
  { chip }: PickedChip,
  culprits: Culprit[],
): Promise<void> {
  for (const culprit of culprits) {
    const { mask, good, address } = culprit;
    const result = await engine.call('write', {
      chip: chip.key,
      ...writeOfCandidate(culprit, good & mask),
      mask,
    });
    const text = `${formatLocationOn(chip, address)}: ${describeWrite(result, failureText, addressBytesOn(chip))}`;
    if (wentWrong(judgeWrite(result))) throw new FailureError({ cause: text });
    tell(text);
  }
}

async function bisect(
  session: Session,
  [name, ...operands]: string[],
  command: string[],
  options: BisectOptions,
): Promise<number> {
  const { call } = session.engine;
  const { resume, dryRun } = options;
  const picked = await pickChip(session, name!);
  const { chip, map } = picked;
  const source = resume
    ? await resumedLog(chip, operands, options)
    : await readRequest(session, picked, operands, options);
  const early = 'trials' in source ? [] : fileWarnings(source);
  // Refuse before any read: a file for another chip may name addresses that are unsafe to read.
  requireForce(early, { ...options, dryRun: false });
  if (options.log !== undefined && !resume) await requireReplaceable(options.log);
  const hasNoJudge = dryRun && options.judge === undefined;
  const judging = hasNoJudge ? undefined : await pickJudge(session, picked, options, command);

  // A resumed search keeps its method, since its verdicts would mislead under a weaker one.
  const earlier = 'trials' in source ? source : undefined;
  const method = {
    repeats: options.repeat ?? earlier?.repeats ?? false,
    restarts: options.restart ?? earlier?.restarts,
  };
  if (method.restarts && session.options.keepPowered)
    throw refusal('--restart does not reset a chip that --keep-powered keeps powered');
  const streams = judging?.needsStream ?? method.restarts;
  await powerChip(
    streams ? { ...session, options: { ...session.options, keepStreaming: false } } : session,
    chip,
  );
  const stream = streams ? await startStream(session, picked, options) : undefined;
  const plan = 'trials' in source ? source : await planBisect(source, liveReader(call, JOB));
  let log: BisectLog = { trials: [], ...plan, ...method };
  if (!resume) requireForce(log.warnings.slice(early.length), options);
  if (dryRun) {
    printPlan(chip, log, session.options.json);
    return EXIT.ok;
  }
  tellPlan(chip, log);
  const save = await beginSaving(log, options);
  await call('allowWrites', { allowed: true });
  const outcome = await runBisect(
    {
      call,
      job: JOB,
      chip,
      map,
      judge: judging!.judge,
      settlingFrames: options.settle,
      stream: method.restarts ? stream : undefined,
      warn: (text) => tell(`note: ${text}`),
      async save(latest) {
        const { length } = latest.trials;
        const before = log.trials.length;
        await save((log = latest));
        if (length <= before)
          return tell(before > 0 ? `trial ${before} is taken back` : 'there is no answer to undo');
        const trial = latest.trials.at(-1)!;
        const { fixed, verdict } = trial;
        const seen = describeSeen(trial);
        tell(
          `trial ${length}, ${describeTrial(latest, fixed, addressBytesOn(chip))}: ${VERDICT_WORDS[verdict]}${seen ? ` (${seen})` : ''}`,
        );
      },
    },
    log,
  );
  const culprits = outcome.kind === 'found' ? culpritsOf(log, map, outcome.cure) : [];
  const summary = describeOutcome(log, outcome);
  printFinding(
    chip,
    { log, kind: outcome.kind, summary, culprits },
    options.to,
    session.options.json,
  );
  if (options.apply) await applyCure(session, picked, culprits);
  return outcome.kind === 'found' ? EXIT.ok : EXIT.failed;
}

export const define: DefineCommand = (command, { shared, run }) => {
  command
    .arguments('<chip> [good] [bad] [command...]')
    .usage('[options] <chip> <good> [bad] [-- command...]')
    .description(
      'find the registers and bits that make the difference between a good and a bad state',
    )
    .addHelpText(
      'after',
      `
GOOD and BAD are files or chips. BAD defaults to CHIP as it is.
COMMAND exits 0 for good, 1 to 124 for bad, and 125 if it cannot tell.
With neither it nor --judge, you are asked. Exits 0 if a cause is found, and 1 if not.`,
    )
    .option(
      '--judge <test>',
      'what counts as good: frames, fps=29-31, mean=100-300 or STATUS.LOCK=1',
    )
    .option('--judge-chip <chip>', "the chip that has --judge's register, if it is another")
    .option('--restart', 'in each trial, restart the stream and write after the driver has')
    .option('--repeat', 'repeat each trial, for a fault that comes and goes')
    .option(
      '--settle <frames>',
      'how many frames pass before a trial is judged',
      integerOption(1, MAX_SETTLING_FRAMES),
      DEFAULT_SETTLING_FRAMES,
    )
    .option('--skip <ranges>', 'addresses that no trial may write', parseRangesOption)
    .option(
      '-n, --dry-run',
      "print the plan, and make no trial; it reads the chip, under the judge's stream",
    )
    .option('--force', 'go on despite a warning, such as that a file is for another chip')
    .option(
      '--log <file>',
      'where the trials are saved, in place of ~/.local/state/regscope/bisect.json',
    )
    .option('--resume', 'go on with the saved search')
    .addOption(
      new Option('--take-back <n>', 'go on with the saved search, without its last N trials')
        .argParser(integerOption(1, MAX_TRIALS))
        .implies({ resume: true }),
    )
    .option('--apply', 'write the cure at the end')
    .addOption(
      new Option('--to <format>', 'print the cause as a report, or the cure as a sequence').choices(
        CAUSE_FORMATS,
      ),
    );
  addPictureOptions(command);
  addAnswerOptions(
    command,
    listOption('--table <name>', 'which table, mode, section or chip; twice for GOOD and BAD'),
  );
  return command.action(() => {
    const own = command.opts<BisectOptions>();
    const [operands, judge] = splitAtDashes(command.args);
    if (operands.length > 3 || operands.length < (own.resume ? 1 : 2))
      throw refusal('Give CHIP, GOOD and perhaps BAD', 'A command to judge with comes after "--".');
    if (own.to) refuseJson(shared(), `--to ${own.to}`);
    return run(async (session) => {
      const status = await attemptAsync(() => bisect(session, operands, judge, own));
      // A signal closes the engine, which undoes the trial and fails the request under way.
      return session.interruption.status ?? unwrap(status);
    });
  });
};
