import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { buildCommand, LOAD_CARD, receiver, sensor } from '../../e2e/lab/board-lines';
import { Guest } from '../../e2e/lab/guest';
import { SENSORS } from '../../e2e/lab/sensors';
import { median, ms, withinRatio, type Figure } from './figure';

const PARAMETERS = '/sys/module/labcard/parameters';
export const EMPTY_NODE = 'node -e 0';

function source(name: string): string {
  return path.join(__dirname, 'in-guest', name);
}

export async function output(guest: Guest, command: string): Promise<string> {
  const { status, stdout, stderr } = await guest.run(command);
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return stdout;
}

async function timeOf(guest: Guest, command: string): Promise<number> {
  const script = `start=$EPOCHREALTIME; ${command} || exit; echo $start $EPOCHREALTIME`;
  const [start, end] = (await output(guest, script)).split(' ').map(Number);
  return (end! - start!) * 1000;
}

/** Returns each command's median time. Commands alternate, so a slow period affects all equally. */
export async function medianTimes(
  guest: Guest,
  commands: string[],
  rounds: number,
): Promise<number[]> {
  // The first run fetches each program into the guest's page cache.
  for (const command of commands) await output(guest, `${command} >/tmp/printed`);
  const times = commands.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries())
      times[index]!.push(await timeOf(guest, `${command} >/tmp/printed`));
  }
  return times.map(median);
}

/** Compiles loop.c, which prints how long its reads took, and returns its path in the guest. */
function buildLoop({ exchange }: Guest): string {
  execFileSync('gcc', ['-O2', '-o', path.join(exchange.host, 'loop'), source('loop.c')]);
  return `${exchange.guest}/loop`;
}

async function dumpToFile(guest: Guest): Promise<Figure> {
  const dump = 'node dist/cli.js dump -d 10 bridge0 0-0x3fffc -o /tmp/ours';
  const [ours = 0, inC = 0, node = 0] = await medianTimes(
    guest,
    [dump, buildLoop(guest), EMPTY_NODE],
    9,
  );
  return {
    work: '65,536 bridge registers to a file, whole process, in the lab',
    measured: `${ms(ours)}, of which an empty Node is ${ms(node)}`,
    reference: `C loop: ${ms(inC)}`,
    result: `${(ours / inC).toFixed(1)}x`,
  };
}

/** Bundles a script from in-guest/, runs it in the guest, and returns its output. */
export function runScript(guest: Guest, name: string): Promise<string> {
  const { host, guest: shared } = guest.exchange;
  buildSync({
    entryPoints: [source(`${name}.ts`)],
    outdir: host,
    bundle: true,
    platform: 'node',
    external: ['koffi'],
  });
  return output(guest, `NODE_PATH=$PWD/node_modules node ${shared}/${name}.js`);
}

async function warmReads(guest: Guest): Promise<Figure> {
  const loop = buildLoop(guest);
  const printed = await runScript(guest, 'warm-reads');
  const { bare, engine } = JSON.parse(printed) as Record<'bare' | 'engine', number[]>;
  const inC = (await output(guest, `for round in 1 2 3 4 5; do ${loop}; done`)).trim().split('\n');
  return {
    work: 'The same reads inside a warm engine',
    measured: ms(median(engine)),
    reference: `koffi loop: ${ms(median(bare))} (C loop: ${ms(median(inC.map(Number)))})`,
    ...withinRatio(median(engine) / median(bare), 1.5),
  };
}

async function wireBytes(guest: Guest): Promise<Figure> {
  const bytesOf = async (command: string): Promise<number> =>
    Number(
      await output(
        guest,
        `echo 0 >${PARAMETERS}/wire_bytes; ${command} >/dev/null && cat ${PARAMETERS}/wire_bytes`,
      ),
    );
  await output(guest, 'echo on >/sys/bus/i2c/devices/0-0010/power/control');
  const ours = await bytesOf('node dist/cli.js dump imx219 0-0xfff');
  const burst = await bytesOf('i2ctransfer -f -y 0 w2@0x10 0 0 r4096');
  return {
    work: '4,096 I2C registers, bytes on the wire',
    measured: String(ours),
    reference: `one burst: ${burst}`,
    ...withinRatio(ours / burst, 1.15),
  };
}

/** Times `regscope chips`. Each sensor has a real kernel driver, a bus and a sub-device node. */
async function timeToList(sensors: number): Promise<number> {
  const guest = await Guest.boot({ card: null });
  try {
    const drivers = Object.keys(SENSORS).slice(0, sensors);
    const chips = drivers.map((driver, index) => sensor(10 + index, driver));
    await output(guest, `${LOAD_CARD} && ${buildCommand([receiver(10, 'csi'), ...chips])}`);
    const [time = 0] = await medianTimes(guest, ['node dist/cli.js chips'], 7);
    return time;
  } finally {
    await guest.stop();
  }
}

async function longList(): Promise<Figure> {
  const [few, many] = [await timeToList(6), await timeToList(48)];
  return {
    work: '`chips` with 48 sensors, whole process, in the lab',
    measured: ms(many),
    reference: `with 6: ${ms(few)}`,
    ...withinRatio(many / few, 2),
  };
}

async function onLabCard(): Promise<Figure[]> {
  const guest = await Guest.boot();
  try {
    return [await dumpToFile(guest), await warmReads(guest), await wireBytes(guest)];
  } finally {
    await guest.stop();
  }
}

export async function measureLab(): Promise<Figure[]> {
  return [...(await onLabCard()), await longList()];
}
