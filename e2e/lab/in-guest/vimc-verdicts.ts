// Configures vimc at random, and compares each pipeline check with the result of VIDIOC_STREAMON.
import { checkPipeline } from '@shared/analysis/pipeline/check';
import { printWithEngine, sh } from './engine';
import { configureVimc, pick, starts } from './vimc';

const ROUNDS = 32;
const MOST_MENDS = 12;

void printWithEngine(async (engine) => {
  await engine.call('scan', { opens: 'none' });
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    configureVimc();
    const node = `/dev/video${pick([0, 1, 2, 2])}`;
    const check = async () =>
      checkPipeline(await engine.call('readPipeline', { nodes: [node] }), node);
    const { findings, hasMismatch, links } = await check();
    const outcome = {
      round,
      problems: findings.map(({ problem }) => problem),
      isInSideBranch:
        hasMismatch &&
        links.some(({ finding }) => finding) &&
        links.every(({ finding, isSideBranch }) => !finding || isSideBranch),
      hasMismatch,
      starts: starts(node),
    };
    for (let [mends, left] = [0, findings]; left[0]?.mend && mends < MOST_MENDS; mends++) {
      sh(left[0].mend);
      left = (await check()).findings;
    }
    rounds.push({ ...outcome, startsWhenMended: outcome.starts || starts(node) });
  }
  return rounds;
});
