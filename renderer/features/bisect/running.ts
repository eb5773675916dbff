// Runs the search's trials: starts the stream, builds the judge, and pauses when the user asks.
import { attemptAsync, CANCELLED, FailureError, refusal, unwrap } from '@shared/base/failure';
import { MAX_SETTLING_FRAMES } from '@shared/base/limits';
import { parseNumber } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import {
  commandJudge,
  framesJudge,
  meanJudge,
  rateJudge,
  registerJudge,
  type Judge,
} from '@shared/contract/judges';
import { runBisect, type BisectRun } from '@shared/contract/run-bisect';
import type { Verdict } from '@shared/model/bisect';
import type { Measuring } from '@shared/model/picture/frame';
import { nodesOfChip } from '@shared/model/picture/pick-node';
import { call, callQuietly } from '../../platform/ipc';
import { notify } from '../../platform/notices';
import { stateOfCommand } from '../../platform/run-command';
import { resetWhen } from '../../platform/store';
import {
  captureNodes,
  chooseNode,
  listCaptureNodes,
  useCaptureNodes,
} from '../../state/capture-nodes';
import { liveCells } from '../../state/cells/live-cells';
import { chipSource } from '../../state/current-source';
import { useNavigation } from '../../state/navigation';
import type { LiveSource } from '../../state/source';
import { isStreamOn, startStream, stopStream, useStream } from '../../state/stream';
import { checkWritesOn, logWrite, useWrites, whileWriting } from '../../state/write-log';
import { confirm } from '../../ui/Confirmation';
import {
  callerOfThisEngine,
  saveLog,
  sourceOf,
  useBisect,
  type Method,
  type Search,
} from './store';

const JOB = 'bisect';

let isPaused = false;
let isRestarting = false;
/** False once the engine of the running search has ended. No stream may start on the next host. */
let isSameEngine = true;
resetWhen('engineEnded', () => (isSameEngine = false));
let awaited:
  { resolve: (answer: Verdict | 'back') => void; reject: (error: Error) => void } | undefined;

export function needsFrames({ judge }: Method): boolean {
  return judge === 'frames' || judge === 'fps' || judge === 'mean';
}

export function answer(verdict: Verdict | 'back'): void {
  awaited?.resolve(verdict);
}

/** Stops after undoing the trial under way. The search can go on later. */
export function pause(): void {
  isPaused = true;
  awaited?.reject(new FailureError(CANCELLED));
  callQuietly('cancel', { job: JOB });
  callQuietly('stopJudge', {});
}

const askUser: Judge = async ({ hasFrames }) => {
  const asking = new Promise<Verdict | 'back'>(
    (resolve, reject) => (awaited = { resolve, reject }),
  );
  useBisect.setState({ asksUser: true });
  const given = await attemptAsync(() => asking);
  awaited = undefined;
  useBisect.setState({ asksUser: false });
  const verdict = unwrap(given);
  return verdict === 'back' ? verdict : { verdict, seen: hasFrames ? undefined : 'no frames' };
};

async function allowedCommand(command: string): Promise<Judge> {
  if (command === '') throw refusal('Type the command that judges a trial');
  if (!(await call('allowJudge', { command }))) throw new FailureError(CANCELLED);
  return commandJudge(async () => {
    const status = await call('runJudge', { command });
    if (isPaused) throw new FailureError(CANCELLED);
    return status;
  });
}

function judgeOf(method: Method, source: LiveSource, measuring: Measuring): Judge | Promise<Judge> {
  const text = method.texts[method.judge]?.trim() ?? '';
  const judges = {
    user: () => askUser,
    frames: framesJudge,
    fps: () => rateJudge(text),
    mean: () => meanJudge(text, measuring),
    register() {
      const { chip, map } = chipSource(method.judgeChip ?? '') ?? source;
      return registerJudge(chip, map, text);
    },
    command: () => allowedCommand(text),
  };
  return judges[method.judge]();
}

async function start(): Promise<void> {
  if (!isSameEngine) throw new FailureError(CANCELLED);
  await startStream();
  isRestarting = false;
  const { running, failure } = useStream.getState();
  if (!running) throw new FailureError(failure ?? CANCELLED);
}

function stop(): Promise<void> {
  isRestarting = true;
  return Promise.resolve(stopStream());
}

/** Shows the picture, and streams from the chip unless a stream is running. */
async function showStream({ chip, name }: LiveSource): Promise<void> {
  useNavigation.setState({ sideTab: 'picture' });
  if (!isStreamOn()) {
    await listCaptureNodes();
    const [own] = nodesOfChip(captureNodes(), chip.key);
    if (!own)
      throw refusal(
        `No capture node is linked to ${name}`,
        'Start the stream that shows the fault, or choose a judge that needs none.',
      );
    chooseNode(own.node);
    return start();
  }
  const { streaming } = useCaptureNodes.getState();
  if (!streaming || streaming.chips.includes(chip.key)) return;
  const isWanted = await confirm({
    title: `Search on ${name}, and watch another source?`,
    text: `The frames come from ${streaming.node}, and ${name} is not linked to that node.`,
    yes: 'Search anyway',
  });
  if (!isWanted) throw new FailureError(CANCELLED);
}

/** Pauses the search when writes are switched off, the engine ends or the user stops the stream. */
function pauseOnChanges(): () => void {
  const stops = [
    useWrites.subscribe(({ allowed }) => allowed || pause()),
    useStream.subscribe(
      ({ running }, before) => before.running && !running && !isRestarting && pause(),
    ),
  ];
  return () => stops.forEach((each) => each());
}

function settlingFramesOf(method: Method): number {
  const frames = Number(parseNumber(method.settlingFrames));
  if (frames >= 1 && frames <= MAX_SETTLING_FRAMES) return frames;
  throw refusal(`"Frames to settle" must be from 1 to ${MAX_SETTLING_FRAMES}`);
}

/** Runs the trials, and lists them as one entry among the writes. */
async function runLogged(run: Omit<BisectRun, 'onTrial'>, { hostId, log }: Search): Promise<void> {
  const time = Date.now();
  let trials = 0;
  const onTrial: BisectRun['onTrial'] = (question) => {
    trials++;
    useBisect.setState({ question });
  };
  const ended = await whileWriting(attemptAsync(() => runBisect({ ...run, onTrial }, log)));
  liveCells(run.chip.key).outdate();
  const isDoubtful = !ended.ok && ended.failure.outcomeUnknown === true;
  if (trials > 0)
    logWrite({
      hostId,
      time,
      target: run.chip.name,
      what: 'Search for the cause',
      written: count(trials, 'trial'),
      outcome: isDoubtful ? 'the last trial may not have been undone' : 'each was undone',
      verdict: isDoubtful ? 'unknown' : 'confirmed',
      whyNotUndoable: isDoubtful
        ? 'its outcome is unknown'
        : 'the earlier values have already been restored',
    });
  unwrap(ended);
}

async function runTrials(search: Search, method: Method, measuring: Measuring): Promise<void> {
  const source = sourceOf(search);
  if (!source)
    throw refusal(`${search.log.chip.name} is not connected`, 'Connect to its host, and go on.');
  const restarts = method.stream === 'restarted';
  const startsStream = restarts || (method.stream === 'running' && !isStreamOn());
  if (startsStream && stateOfCommand('followStarts').checked)
    throw refusal(
      'Kept edits would be written in the middle of a trial',
      restarts ? 'Stop writing them after each stream start.' : 'Start the stream first.',
    );
  const callEngine = callerOfThisEngine();
  const settlingFrames = settlingFramesOf(method);
  const judge = await judgeOf(method, source, measuring);
  const wasStreaming = isStreamOn();
  if (isPaused) return;
  if (method.stream !== 'none') await showStream(source);
  try {
    await runLogged(
      {
        call: callEngine,
        job: JOB,
        chip: source.chip,
        map: source.map,
        judge,
        settlingFrames,
        stream: restarts ? { start, stop } : undefined,
        isCancelled: () => isPaused,
        save: saveLog,
        warn: (text) => notify(`${text}.`, 'warning', { lasting: true }),
      },
      search,
    );
  } finally {
    if (!wasStreaming && method.stream !== 'none' && isSameEngine) stopStream();
  }
}

/** Begins the search, or goes on with it. `measuring` is what the picture's pane measures. */
export async function goOn(measuring: Measuring): Promise<void> {
  const { search, method, isRunning } = useBisect.getState();
  if (!search || isRunning || !checkWritesOn()) return;
  isPaused = isRestarting = false;
  isSameEngine = true;
  const stopFollowing = pauseOnChanges();
  useBisect.setState({ isRunning: true, failure: undefined });
  const ran = await attemptAsync(() => runTrials(search, method, measuring));
  stopFollowing();
  const failure = ran.ok || ran.failure.errno === CANCELLED.errno ? undefined : ran.failure;
  useBisect.setState({ isRunning: false, question: undefined, failure });
}

/** Forgets a trial and all after it, since those followed from its verdict. */
export function takeBack(index: number): void {
  const { log } = useBisect.getState().search!;
  saveLog({ ...log, trials: log.trials.slice(0, index) });
}
