import { execFile, execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { ArmBoard } from '../../e2e/lab/arm-board';
import { bootSshBoard } from '../../e2e/lab/ssh-board';
import { EngineClient, type ClientListener } from '../../electron/links/client';
import { linkFor } from '../../electron/links/for-host';
import type { WatchBatch } from '../../shared/contract/engine';
import { allChips } from '../../shared/model/inventory';
import { tally } from '../../shared/model/tally';
import { median, ms, withinRatio, type Figure } from './figure';
import { ROOT } from '../root';

const DELAY_MS = 20;
/** A link delay long enough to stand out from the variation in a whole command's run time. */
const LONG_DELAY_MS = 100;
const SENSOR = 'imx219 2-0010';
const SAMPLES = 10_000;

function connect(target: string, listener?: ClientListener): EngineClient {
  return new EngineClient(linkFor({ kind: 'ssh', target }, path.join(ROOT, 'dist')), listener);
}

async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Returns each timer's median. The timers take turns, so a slow period affects all equally. */
async function medians(rounds: number, ...measures: (() => Promise<number>)[]): Promise<number[]> {
  const times = measures.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measures.entries()) times[index]!.push(await measure());
  }
  return times.map(median);
}

/** Times the first dump on a new connection, in milliseconds. */
async function timeOfDump(target: string, name: string, last: bigint): Promise<number> {
  const engine = connect(target);
  try {
    const { key: chip } = allChips(await engine.call('scan', {})).find(
      (each) => each.name === name,
    )!;
    return await timeOf(async () => {
      const parts = [{ chip, spans: [{ first: 0n, last }] }];
      const { chips } = await engine.call('snapshot', { job: 'bench', parts });
      if (tally([chips[0]!.registers]).failed > 0) throw new Error(`Reads of ${name} failed`);
    });
  } finally {
    await engine.close();
  }
}

async function i2cDump({ cable, target }: ArmBoard): Promise<Figure> {
  const withDelay = (delayMs: number) => (): Promise<number> => {
    cable.delayMs = delayMs;
    return timeOfDump(target, SENSOR, 0xfffn);
  };
  const [near = 0, far = 0] = await medians(7, withDelay(0), withDelay(DELAY_MS));
  const roundTrips = (far - 1.5 * near) / DELAY_MS;
  return {
    work: `4,096 I2C registers from the Arm board, ${DELAY_MS} ms away`,
    measured: ms(far),
    reference: `with no delay: ${ms(near)}`,
    result: `1.5x + ${roundTrips.toFixed(1)} round trips`,
    goal: '1.5x + 5',
    met: roundTrips <= 5,
  };
}

async function repeatConnection({ cable, target }: ArmBoard): Promise<Figure> {
  cable.delayMs = DELAY_MS;
  async function connection(): Promise<number> {
    let engine: EngineClient | undefined;
    const time = await timeOf(() => (engine = connect(target)).call('ping', {}));
    await engine?.close();
    return time;
  }
  const bare = (): Promise<number> => timeOf(() => promisify(execFile)('ssh', [target, 'true']));
  const [ours = 0, theirs = 0] = await medians(21, connection, bare);
  const roundTrips = (ours - theirs) / DELAY_MS;
  return {
    work: "A repeat connection to it, up to the engine's first answer",
    measured: ms(ours),
    reference: `\`ssh true\`: ${ms(theirs)}`,
    result: `${roundTrips.toFixed(1)} round trips more`,
    goal: '4',
    met: roundTrips <= 4,
  };
}

/**
 * Estimates the network round trips of a `read` command from how much a slow link delays it. Those
 * of the login and of starting Regscope's stub program on the board are subtracted.
 */
async function wholeRead(arm: ArmBoard, what: string, args: string): Promise<Figure> {
  async function command(): Promise<void> {
    const { status, stderr } = await arm.regscope(`read ${args}`);
    if (status !== 0) throw new Error(stderr);
  }
  async function connection(): Promise<void> {
    const engine = connect(arm.target);
    await engine.call('ping', {});
    await engine.close();
  }
  const timers = [command, connection].flatMap((work) =>
    [0, LONG_DELAY_MS].map((delayMs) => (): Promise<number> => {
      arm.cable.delayMs = delayMs;
      return timeOf(work);
    }),
  );
  const [near = 0, far = 0, nearLogin = 0, farLogin = 0] = await medians(9, ...timers);
  const roundTrips = (far - near - (farLogin - nearLogin)) / LONG_DELAY_MS;
  return {
    work: `A whole \`read\` of ${what} from the Arm board, ${LONG_DELAY_MS} ms away`,
    measured: ms(far),
    reference: `with no delay: ${ms(near)}`,
    result: `${roundTrips.toFixed(1)} round trips after the login`,
    goal: '8',
    met: Math.round(roundTrips) <= 8,
  };
}

/**
 * Watches a register at 1 kHz, and returns the fraction of timer ticks that gave a sample. If no
 * such `chip` exists, the board only runs the timer, which gives the reference figure.
 */
async function shareTaken({ cable, target }: ArmBoard, chip: string): Promise<number> {
  cable.delayMs = DELAY_MS;
  const ticks = { taken: 0, missed: 0 };
  let finish: () => void;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  function count({ times, missed, failed }: WatchBatch): void {
    if (chip === SENSOR && failed.includes(1)) throw new Error('A watched read failed');
    ticks.missed += missed;
    if ((ticks.taken += times.length) === SAMPLES) finish();
    void engine.send('watchReceived', {});
  }
  const engine = connect(target, { event: (each) => each.event === 'watched' && count(each.data) });
  await engine.call('scan', {});
  const items = [{ chip, address: 0x160n, size: 2 }];
  await engine.call('watch', { watchId: 0, items, rateHz: 1000, count: SAMPLES });
  await finished;
  await engine.close();
  return ticks.taken / (ticks.taken + ticks.missed);
}

async function fastWatch(arm: ArmBoard, work: string, rounds: number): Promise<Figure> {
  const [ours = 0, idle = 0] = await medians(
    rounds,
    () => shareTaken(arm, SENSOR),
    () => shareTaken(arm, 'no chip'),
  );
  const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
  return {
    work,
    measured: `${percent(ours)} of the ticks`,
    reference: `with nothing to read: ${percent(idle)}`,
    result: percent(ours),
    goal: '99%',
    met: ours >= 0.99,
  };
}

/** Gives QEMU real-time priority, since a real board would not share a CPU with the desktop. */
function putEmulatorFirst({ processId }: ArmBoard): void {
  const { status } = spawnSync('chrt', ['--all-tasks', '--fifo', '--pid', '1', String(processId)]);
  if (status !== 0)
    console.error(
      'QEMU did not get real-time priority, so other programs may slow it. Run as root.',
    );
}

async function withSsh<T>(
  board: { env: { PATH: string }; stop(): Promise<void> },
  work: () => Promise<T>,
): Promise<T> {
  const { PATH } = process.env;
  process.env.PATH = board.env.PATH;
  try {
    return await work();
  } finally {
    process.env.PATH = PATH;
    await board.stop();
  }
}

/**
 * Under QEMU's `-icount`, the board's clock counts 4 ns per instruction and ignores host pauses.
 */
async function fastWatchOnOwnClock(): Promise<Figure> {
  const arm = await ArmBoard.boot('arm64', ['-icount', 'shift=2']);
  return withSsh(arm, async () => {
    // Keep the board busy: while it is idle, its clock follows the host's again.
    await arm.sh('while :; do :; done </dev/null >/dev/null 2>&1 &');
    return fastWatch(arm, 'The same on a busy board under QEMU -icount', 1);
  });
}

async function bridgeReads(): Promise<Figure> {
  const board = await bootSshBoard();
  const { host, guest } = board.guest.exchange;
  return withSsh(board, async () => {
    execFileSync('gcc', [
      '-O2',
      '-o',
      path.join(host, 'loop'),
      path.join(__dirname, 'in-guest/loop.c'),
    ]);
    const [inC = 0, ours = 0] = await medians(
      7,
      async () => Number((await board.guest.run(`${guest}/loop`)).stdout),
      () => timeOfDump(board.target, 'labcard', 0x3fffcn),
    );
    return {
      work: '65,536 bridge registers through the stub and SSH, in the lab',
      measured: ms(ours),
      reference: `C loop: ${ms(inC)}`,
      ...withinRatio(ours / inC, 3),
    };
  });
}

export async function measureBoard(): Promise<Figure[]> {
  const arm = await ArmBoard.boot();
  putEmulatorFirst(arm);
  const onArm = await withSsh(arm, async () => [
    await wholeRead(arm, "a simple card's bridge", 'labcard 0'),
    await wholeRead(arm, 'a sensor behind a mux', '2:0x10 EXPOSURE'),
    await i2cDump(arm),
    await repeatConnection(arm),
    await fastWatch(arm, 'A value on it at 1 kHz', 5),
  ]);
  return [...onArm, await fastWatchOnOwnClock(), await bridgeReads()];
}
