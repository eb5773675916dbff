// Parses the operand that maps a file's bus addresses to chips, as in `0x28=max9296a,0x40=3:0x40`.
import type { Match } from '@shared/analysis/apply/several';
import { refusal } from '@shared/base/failure';
import { hex, parseNumber } from '@shared/base/numbers';
import { quote } from '@shared/base/text';
import type { StepList } from '@shared/model/sequence-step';
import { pickChip } from './pick-chip';
import type { Session } from './session';

export function namesSeveral(operand: string): boolean {
  return /^\d\w*=/.test(operand);
}

export async function pickMatches(session: Session, operand: string): Promise<Map<number, Match>> {
  const matches = new Map<number, Match>();
  for (const part of operand.split(',')) {
    const [, number, name] = /^(\w+)=(.+)$/.exec(part.trim()) ?? [];
    if (name === undefined) throw refusal(`${quote(part)} is not ADDR=CHIP`);
    const address = Number(parseNumber(number!));
    if (matches.has(address)) throw refusal(`${hex(address)} is matched twice`);
    matches.set(address, await pickChip(session, name));
  }
  return matches;
}

export function checkMatches(list: StepList, matches: ReadonlyMap<number, unknown>): void {
  const addresses = list.chips?.map(({ busAddress }) => busAddress) ?? [];
  if (addresses.length === 0)
    throw refusal('The file is not for several chips', 'Give one chip name, without ADDR=.');
  if (addresses.length === matches.size && addresses.every((address) => matches.has(address)))
    return;
  throw refusal(
    `The file writes to ${addresses.map((address) => hex(address)).join(', ')}, and each needs a chip`,
    `Name them as ${addresses.map((address) => `${hex(address)}=CHIP`).join(',')}.`,
  );
}
