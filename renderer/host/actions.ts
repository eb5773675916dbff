import { refusal } from '@shared/failure';
import type { Host } from '@shared/host';
import { sameBusAddress, type BusAddress } from '@shared/i2c';
import { allChips, type Chip } from '@shared/model';
import { call } from '../app/api';
import { goToPlace } from '../app/navigation';
import { notify } from '../app/notices';
import { hostSettings } from '../app/settings';
import { refreshVisible, useLive } from '../live/store';
import { liveCells } from '../registers/live-cells';
import { stopSampling } from '../watch/sampling';

export function connect(host: Host): Promise<void> {
  return call('connect', { host });
}

export function authorise(): Promise<void> {
  notify('Waiting for your password. The window itself stays unprivileged.');
  return connect({ kind: 'root' });
}

export async function releaseDevices(): Promise<void> {
  useLive.setState({ polling: false });
  stopSampling();
  goToPlace({ kind: 'welcome' });
  await call('release', {});
  notify(
    'All device nodes are closed, so drivers can be unloaded. Using a chip opens its node again.',
  );
}

export async function toggleKeepPowered({ key, power }: Chip): Promise<void> {
  if (!power) throw refusal("This chip's driver has no runtime power management");
  await call('keepPowered', { chip: key, keep: !power.kept });
  if (power.kept) liveCells(key).outdate();
  else refreshVisible();
}

export function wasAdded({ i2c }: Chip): boolean {
  return (
    i2c !== undefined &&
    (hostSettings()?.addedChips.some((place) => sameBusAddress(place, i2c)) ?? false)
  );
}

function otherAddedChips(place: BusAddress): BusAddress[] {
  return hostSettings()?.addedChips.filter((other) => !sameBusAddress(other, place)) ?? [];
}

export async function addI2cChip(place: BusAddress): Promise<void> {
  const inventory = await call('setAddedChips', { added: [...otherAddedChips(place), place] });
  const chip = allChips(inventory).find(({ i2c }) => i2c && sameBusAddress(i2c, place));
  if (chip) goToPlace({ kind: 'chip', key: chip.key });
}

export async function removeI2cChip(place: BusAddress): Promise<void> {
  goToPlace({ kind: 'welcome' });
  await call('setAddedChips', { added: otherAddedChips(place) });
}
