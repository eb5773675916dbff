import { formatMap } from '@shared/formats/maps/json/map-file';
import { readMap } from '@shared/formats/maps/read-map';
import { readInput } from '../../files/read-file';
import { EXIT, print, tellIgnored } from '../terminal/output';
import type { DefineCommand } from './command';

async function printMap(file: string): Promise<number> {
  const { map, ignored } = await readInput(file, readMap);
  tellIgnored(file, ignored);
  print(formatMap(map));
  return EXIT.ok;
}

export const define: DefineCommand = (command, { finish }) =>
  command
    .arguments('<file>')
    .description('print a driver source, CSV, SVD or JSON map as JSON')
    .action(async (file: string) => finish(await printMap(file)));
