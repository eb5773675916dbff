import type { Chip } from '@shared/model/chip';
import type { TimingFormulas } from '@shared/model/timing';
import { hostSettings } from '../../state/host';

export function ownFormulas({ key }: Chip): TimingFormulas {
  return hostSettings()?.timingFormulas[key] ?? {};
}
