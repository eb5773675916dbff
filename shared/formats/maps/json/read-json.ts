import * as z from 'zod';
import { check, checkFormat, parseJson } from '../../../base/json';
import { LibraryEntry } from '../../../chips/library-entry';
import { isChipFile, parseChipFile } from '../../chips/chip-file';
import { checkRegisterCount, Draft } from '../draft/draft';
import { fromFileRegister } from '../../../model/map/file-register';
import { fieldSchema, registerSchema } from '../../../model/register-schema';
import { mapFileSchema } from './schema';
import { MAP_FORMAT, MAP_VERSION } from './version';

/**
 * The file's schema without its registers. They are validated one at a time, so that a large file
 * fails at its first error.
 */
const outlineSchema = mapFileSchema.extend({ registers: z.array(z.unknown()) });

/**
 * Reports unknown keys in a JSON register map. Otherwise a misspelt "readEffect" would silently
 * lose the warning that reading a register has side effects.
 */
function listUnknownKeys(draft: Draft, entry: object, shape: object, path: string): void {
  for (const key of Object.keys(entry)) {
    if (!Object.hasOwn(shape, key)) draft.ignore(0, `${path}: "${key}"`, 'unknown key');
  }
}

function readChipNames(text: string): Draft {
  const { name, registers } = new LibraryEntry(parseChipFile(text)).map;
  checkRegisterCount(registers.length);
  const draft = new Draft();
  draft.name = name;
  for (const register of registers) draft.add(register, 0);
  return draft;
}

export function readJson(text: string): Draft {
  if (isChipFile(text)) return readChipNames(text);
  const data = parseJson(text);
  checkFormat({ format: MAP_FORMAT, ...(data as object) }, MAP_FORMAT, MAP_VERSION);
  const file = check(outlineSchema, data);
  checkRegisterCount(file.registers.length);
  const draft = new Draft();
  draft.name = file.name;
  for (const [index, entry] of file.registers.entries()) {
    const register = check(registerSchema, entry, () => `registers[${index}]`);
    const written = entry as { fields?: { name: string }[] };
    listUnknownKeys(draft, written, registerSchema.shape, register.name);
    for (const field of written.fields ?? []) {
      listUnknownKeys(draft, field, fieldSchema.shape, `${register.name}.${field.name}`);
    }
    draft.add(fromFileRegister(register), 0);
  }
  return draft;
}
