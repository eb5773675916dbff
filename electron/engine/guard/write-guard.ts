import { maskOf } from '@shared/base/bits';
import { FailureError, refusal, type Consent, type GuardQuestion } from '@shared/base/failure';
import type { WriteRequest } from '@shared/contract/engine';
import { formatLocationOn } from '@shared/model/address-spelling';
import { mayBeEeprom, type Chip } from '@shared/model/chip';
import type { NamedValue } from '@shared/model/map/lookup';
import type { Field, MapRegister, RegisterMap } from '@shared/model/map/map';
import { whyNotTemporary, writeRulesOf, type WriteRules } from '@shared/model/map/write-rules';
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
 * Finds the map's entries for a write. A status and a command register can share an address, so the
 * name in the request decides which applies.
 */
function entriesOf({ map }: KnownChip, change: Value): Omit<NamedValue, 'label'> {
  const register =
    change.register === undefined
      ? undefined
      : map.registers.find(({ name }) => name === change.register);
  return {
    ref: change,
    register,
    field: register?.fields.find(({ name }) => name === change.field),
  };
}

/** Looks up the register map's rules for a write, such as read-only or write-1-to-clear. */
function rulesOf(known: KnownChip, change: Value): WriteRules & { register?: MapRegister } {
  const entries = entriesOf(known, change);
  return { ...writeRulesOf(known.chip, known.map, entries), register: entries.register };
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

  /** Throws unless a register can be changed and then put back, as in a sweep or a trial. */
  checkTemporary(known: KnownChip, change: Value, use: 'swept' | 'tried' = 'swept'): void {
    const { chip, map } = known;
    checkWrite(chip, change, 0n, { inSequence: true });
    const reason = whyNotTemporary(chip, map, entriesOf(known, change));
    if (reason) throw refusal(`${labelOf(chip, change)} cannot be ${use}, since ${reason}`);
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
