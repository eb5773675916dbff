// Interrupts each kind of temporary hardware change (such as a register page switch) in each
// possible way, locally and over SSH. The change must be undone, or the user told how to undo it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { ROOT } from '../support/app';
import { BoardLab, expect, test as base } from './board';
import { line, LOAD_CARD, receiver, sensor } from './board-lines';
import { bootSshBoard, type SshBoard } from './ssh-board';

const IMX219 = '/sys/bus/i2c/devices/3-003c';
const POLL_OPTIONS = { timeout: 40_000, intervals: [200] };

/**
 * For each kind of temporary hardware change, the write or unbind at which the test module blocks,
 * so that the test can interrupt there. The sweep also holds runtime PM on, streams and traces.
 */
const CHANGES = {
  page: { bus: 4, at: 0xfe },
  sweep: { bus: 3, at: 0x157 },
  control: { bus: 3, at: 0x160 },
  check: { bus: 3, at: 0x160 },
  probe: { bus: 3, unbind: 1 },
};

interface Running {
  signal(name: string): Promise<unknown>;
  cutLink?(): unknown;
  /** Everything that the program printed for the user. */
  output: Promise<string>;
}

type End = (running: Running, stall: (ms: number) => Promise<unknown>) => unknown;

const ENDINGS: Record<string, End> = {
  cancel: ({ signal }) => signal('USR2'),
  quit: ({ signal }) => signal('WINCH'),
  signal: ({ signal }) => signal('TERM'),
  kill: ({ signal }) => signal('KILL'),
  'cut link': ({ cutLink }) => cutLink(),
  'stalled bus': (_, stall) => stall(6000),
  'dead bus': (_, stall) => stall(600_000),
};

/** A script that prints the hardware's state, using tools independent of Regscope. */
const STATE = `
  echo "driver $(basename $(readlink ${IMX219}/driver))"
  echo "power $(cat ${IMX219}/power/control)"
  v4l2-ctl -d /dev/$(ls ${IMX219}/video4linux) -C vertical_blanking,exposure
  echo "gain $(i2ctransfer -f -y 3 w2@0x3c 1 0x57 r1)"
  echo "page $(i2ctransfer -f -y 4 w1@0x3c 0xfe r1)"
  echo "traces $(ls /sys/kernel/tracing/instances | wc -l)"
  echo "streams $(ls -l /proc/[0-9]*/fd 2>/dev/null | grep -c /dev/video3)"`;

const test = base.extend<{ remote: SshBoard }>({
  remote: async ({}, provide) => {
    const remote = await bootSshBoard({ card: null });
    await provide(remote);
    await remote.stop();
  },
});

function startInGuest(lab: BoardLab, script: string, change: string): Running {
  const command = `echo $$ >/tmp/pid; exec node ${lab.guest.exchange.guest}/${script} ${change}`;
  return {
    signal: (name) => lab.sh(`kill -${name} $(cat /tmp/pid)`),
    output: lab.guest.run(command).then(({ stdout, stderr }) => stdout + stderr),
  };
}

function startHere({ guest, target, env }: SshBoard, script: string, change: string): Running {
  const child = spawn('node', [`${guest.exchange.host}/${script}`, change, target], {
    cwd: ROOT,
    env: { ...process.env, ...env },
  });
  const printed = [text(child.stdout), text(child.stderr), once(child, 'exit')] as const;
  return {
    signal: async (name) => child.kill(`SIG${name}` as NodeJS.Signals),
    cutLink: () => execFileSync('pkill', ['-KILL', '--parent', String(child.pid)]),
    output: Promise.all(printed).then(([stdout, stderr]) => stdout + stderr),
  };
}

for (const where of ['this machine', 'a board']) {
  test(`on ${where}, a temporary change is taken back however it ends, or the user is told how`, async ({
    remote,
  }) => {
    test.setTimeout(900_000);
    const lab = new BoardLab(remote.guest);
    await lab.sh(LOAD_CARD);
    await lab.build(receiver(10, 'csi'), sensor(3, 'imx219'), sensor(4, 'gc2145'));
    await lab.sh(`v4l2-ctl -d 3 -v width=320,height=180 -p 30
      i2ctransfer -f -y 3 w3@0x3c 1 0x57 0x42; i2ctransfer -f -y 4 w2@0x3c 0xfe 1`);
    const script = lab.bundleScript('temporary-change');
    const state = async () => (await lab.guest.run(STATE)).stdout;
    const before = await state();
    expect(before).toMatch(/imx219\n.*auto\n.*: \d+\n.*: \d+\ngain 0x42\npage 0x01\n.* 0\n.* 0\n/);

    const endings = Object.keys(ENDINGS).filter(
      (each) => where === 'a board' || each !== 'cut link',
    );
    for (const [change, holdPoint] of Object.entries(CHANGES)) {
      for (const ending of endings) {
        await test.step(`${change}, ${ending}`, async () => {
          const stall = (ms: number) => lab.build(line('stall', { bus: holdPoint.bus, ms }));
          await lab.build(line('hold', holdPoint));
          const running =
            where === 'a board'
              ? startHere(remote, script, change)
              : startInGuest(lab, script, change);
          await lab.untilHeld();
          await ENDINGS[ending](running, stall);
          await lab.build(line('hold', { bus: holdPoint.bus }));
          const told = await running.output;
          await stall(0);

          // The change is left in place if the bus stays dead. After a temporary stall the undo is
          // retried and succeeds, unless what failed was a driver's probe.
          const isLeft = ending === 'dead bus' || (ending === 'stalled bus' && change === 'probe');
          const mends = [...told.matchAll(/To put it back, run: (.+)/g)].map(([, mend]) => mend);
          expect(mends, told).toHaveLength(Number(isLeft));
          if (ending === 'cut link' && change !== 'page')
            expect(told).toContain('To be sure, run: ');
          else if (!isLeft) expect(told).toBe('');
          for (const mend of mends) {
            expect(await state()).not.toBe(before);
            await lab.sh(mend.replace('sudo ', '').replace(/^regscope/, 'node dist/cli.js'));
          }
          await expect.poll(state, POLL_OPTIONS).toBe(before);
        });
      }
    }
  });
}
