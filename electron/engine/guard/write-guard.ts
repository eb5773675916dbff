import { maskOf } from '@shared/base/bits';
import { FailureError, refusal, type Consent, type GuardQuestion } from '@shared/base/failure';
import type { WriteRequest } from '@shared/contract/engine';
import { formatLocationOn } from '@shared/model/address-spelling';
import { isEeprom } from '@shared/model/bus-address';
import type { Chip } from '@shared/model/chip';
import type { Field, MapRegister, RegisterMap } from '@shared/model/map/map';
import { writeRulesOf, type WriteRules } from '@shared/model/map/write-rules';
import { isSelector } from '@shared/model/paging';
import { checkWrite, readEffectOf, type Placement } from '@shared/model/value-placement';

/** All that the guard needs to know of a chip. */
interface KnownChip {
  chip: Chip;
  map: RegisterMap;
}

/** A write that the guard has allowed. */
export interface Permit {
  placement: Placement;
  /** The bits to change. Unset if the whole value is written. */
  mask?: bigint;
  write1Clears: bigint;
}

type Change = Omit<WriteRequest, 'chip'>;
type Value = Omit<Change, 'value'>;

function mayBeEeprom({ route, i2c }: Chip): boolean {
  return route === 'i2c' && i2c !== undefined && isEeprom(i2c);
}

function requireConsent(
  given: readonly Consent[] = [],
  question: GuardQuestion,
  cause: string,
): void {
  if (!given.includes(question.consent)) throw new FailureError({ cause, refused: true, question });
}

function labelOf(chip: Chip, { label, address }: Value): string {
  return label ?? formatLocationOn(chip, address);
}

/**
 * Looks up the register map's rules for a write, such as read-only or write-1-to-clear. A status
 * and a command register can share an address, so the name in the request decides which applies.
 */
function rulesOf({ chip, map }: KnownChip, change: Value): WriteRules & { register?: MapRegister } {
  const register =
    change.register === undefined
      ? undefined
      : map.registers.find(({ name }) => name === change.register);
  const field = register?.fields.find(({ name }) => name === change.field);
  return { ...writeRulesOf(chip, map, { ref: change, register, field }), register };
}

function readOnlyPart(
  chip: Chip,
  change: Change,
  rules: ReturnType<typeof rulesOf>,
): string | undefined {
  if (rules.access === 'read-only') return labelOf(chip, change);
  const isHit = (field: Field): boolean =>
    field.access === 'read-only' && (maskOf(field) & (change.mask ?? 0n)) !== 0n;
  const field = rules.register?.fields.find(isHit);
  return field && `${labelOf(chip, change)}.${field.name}`;
}

/**
 * Decides whether a write is allowed. If the user may override a refusal, the failure carries a
 * `question` to ask them.
 */
export class WriteGuard {
  writesAreOn = false;

  requireWritesOn(): void {
    if (!this.writesAreOn) throw refusal('Writes are off', 'Switch writes on first.');
  }

  /** Checks what applies to every write to a chip: a possible EEPROM needs the user's consent. */
  checkChip(chip: Chip, given: readonly Consent[] | undefined): void {
    if (!mayBeEeprom(chip)) return;
    const cause = 'EEPROMs live at 0x50-0x57, and a write to one is permanent';
    requireConsent(given, { consent: 'eeprom', subject: chip.name }, cause);
  }

  /**
   * Checks one write, and throws if it is refused. A write from a sequence file (`inSequence`) is
   * trusted like a vendor's table: it may go to the page selector, and to registers that the
   * register map calls read-only.
   */
  checkWrite(known: KnownChip, change: Change, inSequence = false): Permit {
    const { chip } = known;
    const { bits, value, seenSize, consents } = change;
    const mask = bits ? maskOf(bits) : change.mask;
    if (mask === 0n) throw refusal('The mask selects no bits');
    const asked = bits ? value : value | (mask ?? 0n);
    const placement = checkWrite(chip, change, asked, { seenSize, inSequence });
    const rules = rulesOf(known, change);
    if (mask !== undefined) this.checkReadBefore(chip, change, placement, rules);
    const readOnly = inSequence ? undefined : readOnlyPart(chip, change, rules);
    if (readOnly !== undefined) {
      const cause = `The map says that ${readOnly} is read-only`;
      requireConsent(consents, { consent: 'read-only', subject: readOnly }, cause);
    }
    this.checkChip(chip, consents);
    return { placement, mask, write1Clears: rules.write1Clears };
  }

  /**
   * Throws unless a register can be changed temporarily, as in a sweep through test values. It must
   * be readable, and restoring it must have no side effect.
   */
  checkTemporary(known: KnownChip, change: Value): void {
    const { chip } = known;
    const placement = checkWrite(chip, change, 0n, { inSequence: true });
    const rules = rulesOf(known, change);
    const reasons = {
      'the map says that it is read-only': rules.access === 'read-only',
      'writing its register clears flags': rules.write1Clears !== 0n,
      'the chip may be an EEPROM': mayBeEeprom(chip),
      'its present value cannot be read, so it could not be restored': chip.noReadBack === true,
      'it selects the page': placement.parts.some(({ address }) =>
        isSelector(chip.paging, address),
      ),
    };
    const reason =
      Object.entries(reasons).find(([, holds]) => holds)?.[0] ?? readEffectOf(chip, placement);
    if (reason) throw refusal(`${labelOf(chip, change)} cannot be swept, since ${reason}`);
  }

  /** Checks that a read-modify-write is possible, which a write of only some bits needs. */
  private checkReadBefore(
    chip: Chip,
    change: Change,
    placement: Placement,
    rules: WriteRules,
  ): void {
    const label = labelOf(chip, change);
    if (rules.registerAccess === 'write-only')
      throw refusal(
        `${label} is in a write-only register, so the other bits cannot be kept`,
        'Write the whole register.',
      );
    if (chip.noReadBack)
      throw refusal(
        "Cannot write a field: this chip's registers cannot be read, so the other bits cannot be kept",
        'Write the whole register.',
      );
    const effect = readEffectOf(chip, placement);
    if (effect === undefined) return;
    const cause = `Writing ${label} means reading its register first, but ${effect}`;
    requireConsent(change.consents, { consent: 'read-effect', subject: effect }, cause);
  }
}
