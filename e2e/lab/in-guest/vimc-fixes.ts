// Configures vimc at random, sets the formats that Regscope plans, and takes them back.
import { checkPipeline } from '@shared/analysis/pipeline/check';
import { printWithEngine, sh } from './engine';
import { configureVimc, pick, starts } from './vimc';

const ROUNDS = 12;
const WISHES = [{}, {}, { size: { width: 160, height: 120 } }];

/** The pads' formats and rectangles and the nodes' formats, as tools that are not ours print them. */
const state = () => sh('media-ctl -p; for node in 0 1 2; do v4l2-ctl -d $node -V; done');

void printWithEngine(async (engine) => {
  await engine.call('scan', { opens: 'none' });
  await engine.call('allowWrites', { allowed: true });
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    configureVimc();
    sh(`media-ctl -V '"Scaler":0[crop:(4,2)/32x24]'`);
    const node = `/dev/video${pick([0, 1, 2, 2])}`;
    const before = state();
    const plan = await engine.call('planFormats', { node, ...pick(WISHES) });
    const isPlanHarmless = state() === before;
    const made = await engine.call('setFormats', {
      node,
      links: plan.links,
      settings: plan.changes,
    });
    const { findings } = checkPipeline(made.pipeline, node);
    const outcome = {
      round,
      isPlanHarmless,
      planned: plan.changes.map(({ accepted }) => accepted),
      accepted: made.changes.map(({ accepted }) => accepted),
      // Where several links could feed an entity, none is switched on.
      lacksLink: findings.some(({ link }) => !link?.isEnabled),
      starts: starts(node),
    };
    await engine.call('setFormats', { node, ...made.undo });
    rounds.push({ ...outcome, before, after: state() });
  }
  return rounds;
});
