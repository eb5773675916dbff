import { refusal } from '../base/failure';
import { isEeprom } from './bus-address';
import type { Chip } from './chip';

/** Whether writes to a chip take the user's explicit word. */
export function mayBeEeprom({ route, i2c }: Chip): boolean {
  return route === 'i2c' && i2c !== undefined && isEeprom(i2c);
}

export function checkEeprom(chip: Chip, confirmed: boolean | undefined): void {
  if (confirmed || !mayBeEeprom(chip)) return;
  throw refusal(
    'EEPROMs live at 0x50-0x57, and a write to one is permanent',
    'If you mean it, confirm it (--confirm-eeprom).',
  );
}
