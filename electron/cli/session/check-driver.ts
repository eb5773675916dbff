import { judgeDriver } from '@shared/analysis/driver-check/rules';
import type { Chip } from '@shared/model/chip';
import { describeCheckEffects, type DriverCheck } from '@shared/model/driver-check';
import { tell } from '../terminal/output';
import { nodesFedBy } from './pick-node';
import type { Session } from './session';

export async function checkDriver(
  session: Session,
  chip: Chip,
  streams: boolean,
): Promise<DriverCheck> {
  const { engine } = session;
  const [node] = streams ? await nodesFedBy(session, chip) : [];
  tell(`note: ${describeCheckEffects(chip.name, streams)}`);
  await engine.call('allowWrites', { allowed: true });
  const seen = await engine.call('checkDriver', { job: 'check', chip: chip.key, node });
  await engine.call('allowWrites', { allowed: false });
  if (seen.isRestored) tell('the controls and formats are as they were');
  return judgeDriver(seen, session.inventory);
}
