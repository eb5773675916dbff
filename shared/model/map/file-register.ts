import { hex } from '../../base/numbers';
import { addressOf, locationIn, toLocationJson } from '../location';
import type { Field, MapRegister } from './map';
import type { FileField, FileRegister } from '../register-schema';

function fromFileField({ values, ...details }: FileField): Field {
  if (!values) return details;
  return { ...details, values: values.map((entry) => ({ ...entry, value: BigInt(entry.value) })) };
}

export function fromFileRegister({ reset, page, ...details }: FileRegister): MapRegister {
  const register: MapRegister = {
    ...details,
    address: locationIn({ page, address: details.address }, () => details.name),
    size: details.size ?? 1,
    fields: (details.fields ?? []).map(fromFileField),
  };
  if (reset !== undefined) register.reset = BigInt(reset);
  return register;
}

function toFileField(field: Field): FileField {
  return {
    name: field.name,
    msb: field.msb,
    lsb: field.lsb,
    description: field.description,
    access: field.access,
    write1Clears: field.write1Clears,
    values: field.values?.map((entry) => ({ value: hex(entry.value), name: entry.name })),
  };
}

export function toFileRegister(register: MapRegister): FileRegister {
  return {
    name: register.name,
    ...toLocationJson(register.address, addressOf(register.address) > 0xffn ? 2 : 1),
    size: register.size,
    byteOrder: register.byteOrder,
    description: register.description,
    access: register.access,
    reset: register.reset === undefined ? undefined : hex(register.reset, register.size),
    readEffect: register.readEffect,
    harmlessRead: register.harmlessRead,
    write1Clears: register.write1Clears,
    note: register.note,
    fields: register.fields.map(toFileField),
  };
}
