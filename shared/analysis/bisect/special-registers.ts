// Recognises the registers that do something other than hold a setting, by their names and by the
// addresses that sensor makers agree on. To mark another one, a user gives it such a name.
import { compareBigints } from '../../base/numbers';
import { inRuns } from '../../base/runs';
import { findSpan, parseSpans } from '../../model/address-ranges';
import type { Chip } from '../../model/chip';
import { onPage } from '../../model/location';
import { namedValue, shortName, type NamedValue } from '../../model/map/lookup';
import type { RegisterMap } from '../../model/map/map';
import { toChipLocation } from '../../model/paging';
import type { Step } from '../../model/sequence-step';

export interface Role {
  /** Why such a register is never a candidate, as a clause. */
  reason: string;
  /** A write cannot be taken back, so it is even dropped from a sequence that is replayed. */
  isNeverWritten?: boolean;
}

interface KnownRole extends Role {
  /** The words of which one must be in a name, between underscores. */
  words: string;
  /** The role's registers in MIPI CCS (ccs-regs.h), which most sensors with 16-bit addresses follow. */
  ccs?: string;
  /** The role's registers in OmniVision's sensors with 16-bit addresses (ov5640.c, ov5648.c). */
  omnivision?: string;
}

const BUS_ADDRESS: KnownRole = {
  reason: 'it holds a bus address',
  isNeverWritten: true,
  words: '(SLAVE|SCCB|I2C|CCI)(_DEV|_DEVICE)?_(ID|ADDR|ADDRESS)|DEV(ICE)?_ADDR|ALIAS',
  ccs: '0x0107',
  omnivision: '0x3100',
};

export const UNLOCK: KnownRole = { reason: 'it is part of an unlock sequence', words: 'UNLOCK' };

const ROLES: KnownRole[] = [
  BUS_ADDRESS,
  {
    reason: 'it belongs to one-time memory',
    isNeverWritten: true,
    words: 'OTP|NVM|E?FUSE',
    ccs: '0x0a00-0x0a43',
    omnivision: '0x3d80-0x3d8f',
  },
  { reason: 'it is a reset', words: '(S|SW|SOFT)?(RESET|RST)', ccs: '0x0103' },
  {
    reason: 'it is a group hold',
    words: '(REG)?HOLD$|GROUP_ACCESS',
    ccs: '0x0104',
    omnivision: '0x3208',
  },
  UNLOCK,
];

const MATCHERS = ROLES.map((role) => ({
  role,
  name: new RegExp(`(^|_)(${role.words})\\d*(_|$)`, 'i'),
  ccs: role.ccs ? parseSpans(role.ccs) : [],
  omnivision: role.omnivision ? parseSpans(role.omnivision) : [],
}));

/** An unlock sequence's writes to its register are at most this many steps apart. */
const UNLOCK_GAP = 4;
/** A register that gets more values than this in a row is a data port, and no unlock register. */
const LONGEST_UNLOCK = 8;
const CCS_MODE_SELECT = 0x100n;

export function roleOfName(name: string): Role | undefined {
  return MATCHERS.find((each) => each.name.test(shortName(name)))?.role;
}

/** Returns a register's role. A name from the chip's map overrules the conventional addresses. */
export function roleOf(chip: Chip, { ref, register }: Omit<NamedValue, 'label'>): Role | undefined {
  const { paging, i2c, entry = '' } = chip;
  const isPageAddress = paging?.pages.some(
    ({ addressAt }) =>
      addressAt !== undefined &&
      [BigInt(addressAt), toChipLocation(paging, onPage(0, BigInt(addressAt)))].includes(
        ref.address,
      ),
  );
  if (isPageAddress) return BUS_ADDRESS;
  if (register) return roleOfName(register.name);
  if (i2c?.wire?.addressBytes !== 2) return undefined;
  const isOmnivision = /^o[gsvx]\d/.test(entry);
  return MATCHERS.find(({ ccs, omnivision }) =>
    findSpan(isOmnivision ? [...ccs, ...omnivision] : ccs, ref.address),
  )?.role;
}

/** The registers that a sequence writes again and again. */
export interface RepeatedRegisters {
  unlocks: Set<bigint>;
  /** A read or a further write would move such a port on, so it cannot be put back. */
  ports: Set<bigint>;
}

/**
 * Finds unlock runs and data ports. In an unlock run one register gets at least three values, the
 * first two in a row, and other writes may lie between the later ones, as in imx219.c. A key and its
 * complement, such as 0x55 and 0xaa, are a run too.
 */
export function repeatedRegisters(...programs: (readonly Step[])[]): RepeatedRegisters {
  const found = { unlocks: new Set<bigint>(), ports: new Set<bigint>() };
  for (const program of programs) {
    const writes = program.flatMap((step, at) => (step.kind === 'value' ? { ...step, at } : []));
    const byAddress = [...writes].sort((a, b) => compareBigints(a.address, b.address));
    const runsWithin = (gap: number): (typeof writes)[] =>
      inRuns(
        byAddress,
        (before, write) => before.address === write.address && write.at - before.at <= gap,
      );
    for (const run of runsWithin(1))
      if (run.length > LONGEST_UNLOCK) found.ports.add(run[0]!.address);
    for (const run of runsWithin(UNLOCK_GAP)) {
      const [first, second] = [run[0]!, run[1]];
      if (
        second?.at !== first.at + 1 ||
        second.value === first.value ||
        run.length > LONGEST_UNLOCK
      )
        continue;
      if (run.length === 2 && ![0xffn, 0xffffn].includes(first.value ^ second.value)) continue;
      for (const step of program.slice(first.at, run.at(-1)!.at + 1))
        if (step.kind === 'value') found.unlocks.add(step.address);
    }
  }
  return found;
}

/**
 * Returns the bit that switches a sensor between standby and streaming. Its name does not say which
 * value streams: ov5647.c's SW_STANDBY is 1 then, and imx290.c's STANDBY is 0.
 */
export function standbyBit({ registers }: RegisterMap): NamedValue | undefined {
  for (const register of registers) {
    const field = register.fields.find(
      ({ name, msb, lsb }) => msb === lsb && /^(STREAM|STANDBY)$/i.test(name),
    );
    if (field) return namedValue(register, field);
    const name = shortName(register.name);
    const isNamedSo =
      /^((SW|SOFTWARE)_)?STANDBY$/i.test(name) ||
      (register.address === CCS_MODE_SELECT && /MODE/i.test(name));
    const whole = namedValue(register);
    if (isNamedSo && register.size === 1)
      return { ...whole, ref: { ...whole.ref, bits: { msb: 0, lsb: 0 } } };
  }
  return undefined;
}
