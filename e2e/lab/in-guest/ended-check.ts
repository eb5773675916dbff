// Checks imx219 with a stream, and ends while a flipped picture streams in another Bayer order.
// The first argument is "quit" or "kill", and the second a board's SSH target, if any.
import { EngineClient } from '../../../electron/links/client';
import { linkFor } from '../../../electron/links/for-host';

const [ending, target] = process.argv.slice(2);
const node = '/dev/video10';
const host = target ? ({ kind: 'ssh', target } as const) : ({ kind: 'local' } as const);
let isLooking = false;

async function endIfFlipped() {
  isLooking = true;
  const { entities } = await engine.call('readPipeline', { nodes: [node], opens: true });
  const { code } = entities.find((entity) => entity.node === node).pads[0].format;
  isLooking = code !== 'RG10';
  if (!isLooking) return;
  console.log(`ending in ${code}`);
  if (ending === 'kill') process.kill(process.pid, 'SIGKILL');
  await engine.close();
}

const engine = new EngineClient(linkFor(host, `${process.cwd()}/dist`), {
  event: ({ event }) => void (event === 'streamed' && !isLooking && endIfFlipped()),
  left: ({ cause }) => console.log(cause),
});

async function main() {
  await engine.call('scan', { opens: 'none' });
  await engine.call('allowWrites', { allowed: true });
  const ended = await engine.send('checkDriver', { job: 'check', chip: 'imx219 10-003c', node });
  if (!isLooking) console.log(ended);
  await engine.close();
}

void main();
