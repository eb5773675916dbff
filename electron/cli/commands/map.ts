import type { IgnoredLine } from '@shared/ignored-line';
import { formatMap } from '@shared/maps/formats/json';
import { readMap } from '@shared/maps/formats/read-map';
import type { RegisterMap } from '@shared/maps/map';
import { count } from '@shared/text';
import { readTextFile } from '../../files/read-file';
import { EXIT, print, tell } from '../output';

export function tellIgnored(file: string, ignored: IgnoredLine[]): void {
  for (const { line, text, reason } of ignored) {
    tell(`${line > 0 ? `${file}:${line}` : file}: not used (${reason}): ${text}`);
  }
}

export async function loadMap(file: string): Promise<RegisterMap> {
  const { map, ignored } = await readTextFile(file, readMap);
  if (ignored.length > 0)
    tell(`${file}: ${count(ignored.length, 'line')} not used; "regscope map" lists them`);
  return map;
}

export async function printMap(file: string): Promise<number> {
  const { map, ignored } = await readTextFile(file, readMap);
  tellIgnored(file, ignored);
  print(formatMap(map));
  return EXIT.ok;
}
