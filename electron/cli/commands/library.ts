import { formatTable } from '@shared/base/plain-text';
import { allEntries, otherNamesOf, requireEntry } from '@shared/chips/library';
import { formatMap } from '@shared/formats/maps/json/map-file';
import { EXIT, print, printJson } from '../terminal/output';
import type { DefineCommand } from './command';

function listEntries(json: boolean | undefined): void {
  const entries = allEntries()
    .filter(({ kind }) => kind !== 'demo')
    .map(({ name, kind, map, source }) => ({
      name,
      kind,
      otherNames: otherNamesOf(name),
      namedRegisters: map.registers.length,
      source,
    }));
  if (json) return printJson(entries);
  const rows = entries.map(({ name, kind, namedRegisters, otherNames }) => [
    name,
    kind,
    String(namedRegisters),
    otherNames.join(' '),
  ]);
  print(formatTable([['CHIP', 'KIND', 'NAMES', 'ALSO ANSWERS TO'], ...rows]));
}

export const define: DefineCommand = (command, { shared, finish }) =>
  command
    .argument('[chip]')
    .description("list the chips that Regscope knows, or print one's map as JSON")
    .action((name: string | undefined) => {
      if (name === undefined) listEntries(shared().json);
      else print(formatMap(requireEntry(name).map));
      finish(EXIT.ok);
    });
