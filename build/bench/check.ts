// Measures the rules of a driver check that need no frames, on the kernel's imx219 driver in the lab.
import { buildCommand, camera, LOAD_CARD } from '../../e2e/lab/board-lines';
import { Guest } from '../../e2e/lab/guest';
import { ms, withinRatio, type Figure } from './figure';
import { EMPTY_NODE, medianTimes, output, runScript } from './lab';

const GOAL_MS = 10_000;

export async function measureCheck(): Promise<Figure[]> {
  const guest = await Guest.boot({ card: null });
  try {
    await output(guest, `${LOAD_CARD} && ${buildCommand(camera(10, 10, 'imx219'))}`);
    const [ours = 0, node = 0] = await medianTimes(
      guest,
      ['node dist/cli.js check imx219', EMPTY_NODE],
      5,
    );
    const { ofCheck, once, values } = JSON.parse(
      await runScript(guest, 'check-transfers'),
    ) as Record<'ofCheck' | 'once' | 'values', number>;
    return [
      {
        work: '`check imx219`, whole process, in the lab',
        measured: ms(ours),
        reference: `empty Node: ${ms(node)}`,
        result: `${(ours / node).toFixed(1)}x`,
        goal: ms(GOAL_MS),
        met: ours < GOAL_MS,
      },
      {
        work: 'Its transfers',
        measured: String(ofCheck),
        reference: `its ${values} values, set once: ${once}`,
        ...withinRatio(ofCheck / once, 3),
      },
    ];
  } finally {
    await guest.stop();
  }
}
