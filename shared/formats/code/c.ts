import { bytesNeeded, hex } from '../../base/numbers';
import type { StepList, ValueStep } from '../../model/sequence-step';
import { BYTE_UNIT, splitValue } from '../../model/split-value';
import { identifier, programParts } from './c-program';
import type { ExportTarget } from './target';
import {
  checkAddresses,
  highestAddress,
  perRegister,
  sized,
  valuesOf,
  withoutGaps,
  type Action,
} from './writes';

const CCI_SIZES = [1, 2, 3, 4, 8];
const CCI_ADDRESS_BITS = 16;

/** The smallest built-in C type that holds `size` bytes. Built-in types need no header. */
function typeOf(size: number): string {
  if (size <= 2) return size === 1 ? 'unsigned char' : 'unsigned short';
  return size <= 4 ? 'unsigned int' : 'unsigned long long';
}

function fileOf(parts: string[]): string {
  return `/* Written by Regscope. */\n\n${parts.join('\n\n')}\n`;
}

/**
 * The bytes that a value's C type must hold. A value of unknown size gets at least 4, because a
 * narrower type would suggest a register width that is not known.
 */
function roomFor({ size, value, mask = 0n }: ValueStep): number {
  return size ?? Math.max(bytesNeeded(value | mask), 4);
}

export function writePlainC(list: StepList, target: ExportTarget): string {
  const actions = perRegister(withoutGaps(list.steps), target.valueBits);
  checkAddresses(actions, target.addressBits ?? 64);
  const values = valuesOf(actions);
  const name = identifier(target.name);
  const addressSize = (target.addressBits ?? 0) / 8 || bytesNeeded(highestAddress(actions));
  const addressType = typeOf(target.addressBits ? addressSize : Math.max(addressSize, 2));
  const valueType = typeOf(values.reduce((most, step) => Math.max(most, roomFor(step)), 1));
  const firstSize = values[0]?.size;
  const isMixed = values.some(({ size }) => size !== firstSize);
  const rowType = `${name}_row`;
  const members = [`${addressType} reg;`, `${valueType} val;`];
  if (isMixed) members.push('unsigned char bytes; /* 0 if unknown */');

  const parts = programParts(name, actions, {
    rowType,
    note: firstSize && !isMixed ? `${firstSize * 8}-bit values, no end marker` : 'no end marker',
    row: ({ address, value, size }) =>
      `${hex(address, addressSize)}, ${hex(value, size)}${isMixed ? `, ${size ?? 0}` : ''}`,
    declarations: [
      [
        '/* For the driver to supply. A width of 0 bytes is unknown. */',
        `int ${name}_write_table(void *chip, const struct ${rowType} *rows, unsigned int count);`,
        `int ${name}_update_bits(void *chip, ${addressType} reg, ${valueType} mask, ${valueType} val, int bytes);`,
        `void ${name}_sleep_us(unsigned long us);`,
      ].join('\n'),
    ],
    parameter: 'void *chip',
    writeTable: (table, rows) => `${name}_write_table(chip, ${table}, ${rows})`,
    updateBits: ({ address, value, size }, mask) =>
      `${name}_update_bits(chip, ${hex(address, addressSize)}, ${hex(mask, size)}, ${hex(value, size)}, ${size ?? 0})`,
    sleep: (us) => `${name}_sleep_us(${us})`,
  });
  return fileOf([`struct ${rowType} {\n\t${members.join('\n\t')}\n};`, ...parts]);
}

function cciActions(list: StepList, { valueBits }: ExportTarget): Action[] {
  return withoutGaps(list.steps).flatMap((action): Action[] => {
    if (action.kind === 'delay') return [action];
    const step = sized(action, valueBits);
    return CCI_SIZES.includes(step.size!) ? [step] : splitValue(step, BYTE_UNIT)!;
  });
}

export function writeCci(list: StepList, target: ExportTarget): string {
  const actions = cciActions(list, target);
  checkAddresses(actions, Math.min(target.addressBits ?? CCI_ADDRESS_BITS, CCI_ADDRESS_BITS));

  function register({ address, size = 1, spread }: ValueStep): string {
    const isLittle = size > 1 && (spread ?? target.byteOrder) === 'little';
    const digits = hex(address, target.addressBits === 8 ? 1 : 2);
    return `CCI_REG${size * 8}${isLittle ? '_LE' : ''}(${digits})`;
  }

  const parts = programParts(identifier(target.name), actions, {
    rowType: 'cci_reg_sequence',
    row: (step) => `${register(step)}, ${hex(step.value, step.size)}`,
    declarations: [],
    parameter: 'struct regmap *map',
    writeTable: (table) => `cci_multi_reg_write(map, ${table}, ARRAY_SIZE(${table}), NULL)`,
    updateBits: (step, mask) =>
      `cci_update_bits(map, ${register(step)}, ${hex(mask, step.size)}, ${hex(step.value, step.size)}, NULL)`,
    sleep: (us) => `fsleep(${us})`,
  });
  return fileOf(parts);
}
