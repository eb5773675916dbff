import { formatMap } from '@shared/maps/formats/json';
import { readMap } from '@shared/maps/formats/read-map';
import type { RegisterMap } from '@shared/maps/map';
import { count } from '@shared/text';
import { readInput } from '../../files/read-file';
import { EXIT, print, tell, tellIgnored } from '../output';

export async function loadMap(file: string): Promise<RegisterMap> {
  const { map, ignored } = await readInput(file, readMap);
  if (ignored.length > 0)
    tell(`${file}: ${count(ignored.length, 'line')} not used; "regscope map" lists them`);
  return map;
}

export async function printMap(file: string): Promise<number> {
  const { map, ignored } = await readInput(file, readMap);
  tellIgnored(file, ignored);
  print(formatMap(map));
  return EXIT.ok;
}
