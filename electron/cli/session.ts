import { attempt, FailureError } from '@shared/failure';
import { findChip } from '@shared/find-chip';
import { allChips, type Chip, type Inventory } from '@shared/model';
import { EngineClient } from '../engine/client';
import { directLink } from '../engine/links/direct';
import { loadSystem } from '../engine/systems';
import type { SharedOptions } from './options';
import { tell } from './output';

export interface Session {
  engine: EngineClient;
  inventory: Inventory;
  options: SharedOptions;
}

export async function withSession<T>(
  options: SharedOptions,
  work: (session: Session) => T | Promise<T>,
): Promise<T> {
  const engine = new EngineClient(directLink(await loadSystem(options.demo ?? false)));
  try {
    const inventory = await engine.call('scan', { device: options.device });
    if (inventory.simulated) tell('this is the demo board: every value is simulated');
    return await work({ engine, inventory, options });
  } finally {
    await engine.close();
  }
}

function findNamedChip(inventory: Inventory, name: string): Chip {
  const found = attempt(() => findChip(allChips(inventory), name));
  if (found.ok) return found.value;
  // The chip may well be on a card that would not list its chips.
  const hidden = inventory.cards.find((card) => card.failure)?.failure;
  if (!hidden) throw new FailureError(found.failure);
  tell(`${found.failure.cause}. ${found.failure.cure ?? ''}`);
  throw new FailureError(hidden);
}

/** The chip that the user named, with their options applied and its warnings told. */
export async function pickChip(
  { engine, inventory, options }: Session,
  name: string,
): Promise<Chip> {
  const { key, profile } = findNamedChip(inventory, name);
  const { step, addressBits, valueBits } = options;
  if (profile && (step ?? addressBits ?? valueBits)) {
    tell(`the ${profile} profile applies, so --step, --address-bits and --value-bits are not used`);
  }
  const chips = { [key]: { step, addressBits, valueBits } };
  const configured = await engine.call('configure', { chips });
  const chip = allChips(configured).find((candidate) => candidate.key === key)!;
  for (const note of chip.notes) {
    if (note.warns) tell(`note: ${note.text}`);
  }
  return chip;
}
