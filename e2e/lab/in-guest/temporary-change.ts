// Makes one temporary hardware change, as the window or a command does, and prints any messages.
// SIGUSR2 cancels the operation, and SIGWINCH closes the engine as quitting the window does.
import { describeFailure } from '@shared/base/failure';
import { onPage } from '@shared/model/location';
import { Interruption } from '../../../electron/cli/session/interruption';
import { EngineClient } from '../../../electron/links/client';
import { linkFor } from '../../../electron/links/for-host';

const [change, target] = process.argv.slice(2);
const [IMX219, GC2145] = ['imx219 3-003c', 'gc2145 4-003c'];
const VERTICAL_BLANKING = 0x9e0901;
const job = 'change';

const host = target ? ({ kind: 'ssh', target } as const) : ({ kind: 'local' } as const);
const engine = new EngineClient(linkFor(host, `${process.cwd()}/dist`), {
  left: (failure) => console.log(describeFailure(failure)),
});
new Interruption(engine);
process.on('SIGUSR2', () => void engine.send('cancel', { job }));
process.on('SIGWINCH', () => void engine.close());

const CHANGES = {
  page: () => engine.send('readOnce', { chip: GC2145, address: onPage(2, 0x10n) }),
  async sweep() {
    await engine.call('keepPowered', { chip: IMX219, keep: true });
    await engine.call('startTrace', { chips: [IMX219] });
    await engine.call('startStream', { node: '/dev/video3' });
    const request = { target: { address: 0x157n }, values: [1n, 2n, 3n], settlingFrames: 1 };
    await engine.send('sweep', { job, chip: IMX219, ...request });
  },
  control: () => engine.send('explainControl', { job, chip: IMX219, id: VERTICAL_BLANKING }),
  check: () => engine.send('checkDriver', { job, chip: IMX219 }),
  probe: () => engine.send('traceProbe', { chip: IMX219 }),
};

async function main() {
  await engine.call('scan', { opens: 'none' });
  await engine.call('allowWrites', { allowed: true });
  await CHANGES[change]();
  await engine.close();
}

void main();
