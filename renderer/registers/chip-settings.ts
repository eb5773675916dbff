import type { Chip, ChipSettings } from '@shared/model';
import { call } from '../app/api';
import { hostSettings } from '../app/settings';

export function savedChipSettings(chip: Chip): ChipSettings {
  return hostSettings()?.chips[chip.key] ?? {};
}

export function changeChipSettings(chip: Chip, changes: ChipSettings): Promise<void> {
  return call('configureChip', {
    chip: chip.key,
    settings: { ...savedChipSettings(chip), ...changes },
  });
}
