import type { Field, MapRegister } from '../../model/map/map';

type Details = Partial<Omit<MapRegister, 'name' | 'address' | 'description'>>;

export const READ_ONLY = { access: 'read-only' } as const;

export function register(
  address: number,
  name: string,
  description: string,
  details: Details = {},
): MapRegister {
  return { name, description, address: BigInt(address), size: 1, fields: [], ...details };
}

/** A register of two bytes. */
export function word(
  address: number,
  name: string,
  description: string,
  details: Details = {},
): MapRegister {
  return register(address, name, description, { size: 2, ...details });
}

export function bits(
  msb: number,
  lsb: number,
  name: string,
  description: string,
  values?: Record<number, string>,
): Field {
  const field: Field = { name, description, msb, lsb };
  if (values) {
    field.values = Object.entries(values).map(([key, name]) => ({ value: BigInt(key), name }));
  }
  return field;
}

export function bit(position: number, name: string, description: string): Field {
  return bits(position, position, name, description);
}
