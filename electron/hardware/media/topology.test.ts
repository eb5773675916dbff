import { expect, test } from 'vitest';
import { structWith } from '../abi/ioctl';
import { ENTITY, INTERFACE, LINK, PAD, TOPOLOGY } from '../abi/media';
import { LocalExecutor } from '../local/local-executor';
import { Descriptors } from '../system/descriptors';
import { readPipeline } from './read-pipeline';

/**
 * Reads a pipeline from a fake media device. An entity is a name and its pad flags (1 is a sink). A
 * link is a pair of pad indexes, counted across all entities. All links are disabled.
 */
function graphOf(entities: [string, number[]][], links: number[][], nodesOfLast: number[]) {
  const named = entities.map(([name], at) => {
    const struct = structWith(ENTITY.sizeof, { [ENTITY.id]: 10 + at });
    struct.write(name, ENTITY.name);
    return struct;
  });
  const pads = entities
    .flatMap(([, own], at) =>
      own.map((flags) => ({ [PAD.entity_id]: 10 + at, [PAD.flags]: flags })),
    )
    .map((pad, at) => structWith(PAD.sizeof, { ...pad, [PAD.id]: 30 + at }));
  const interfaces = nodesOfLast.map((minor) =>
    structWith(INTERFACE.sizeof, {
      [INTERFACE.id]: 20 + minor,
      [INTERFACE['devnode.minor']]: minor,
    }),
  );
  const joined = [
    ...nodesOfLast.map((minor) => [20 + minor, 9 + entities.length]),
    ...links.map((ends) => ends.map((pad) => 30 + pad)),
  ].map(([from, to]) => structWith(LINK.sizeof, { [LINK.source_id]: from, [LINK.sink_id]: to }));
  const lists = { entities: named, interfaces, pads, links: joined };
  const system = {
    list: (folder) => (folder.includes('media') ? ['media0'] : []),
    resolve: (link) => `video${link.split(':')[1]}`,
    open: () => 3,
    close() {},
    ioctl(_descriptor, _request, struct) {
      for (const [name, structs] of Object.entries(lists)) {
        struct.writeUInt32LE(structs.length, TOPOLOGY[`num_${name}`]);
        const start = struct.readUInt32LE(TOPOLOGY[`ptr_${name}`]);
        if (start > 0) Buffer.concat(structs).copy(struct, start);
      }
      return 0;
    },
  };
  system.executor = new LocalExecutor(system);
  const nodes = [{ path: '/dev/video0', name: 'alone', driver: '' }];
  return readPipeline(new Descriptors(system), nodes, { chosen: nodes });
}

test("a node stays in its graph though another node's interface is linked to it too", () => {
  expect(graphOf([['capture', [1]]], [], [0, 2])).toMatchObject({
    device: '/dev/media0',
    entities: [{ name: 'capture', node: '/dev/video0' }],
  });
});

test('a link that is off tells whether a camera lies behind it', () => {
  const { links } = graphOf(
    [
      ['sensor', [0]],
      ['empty port', [1, 0]],
      ['used port', [1, 0]],
      ['capture', [1]],
    ],
    [
      [0, 3],
      [2, 5],
      [4, 5],
    ],
    [0],
  );
  expect(links.map(({ from, hasSource }) => [from.entity, hasSource])).toEqual([
    ['empty port', false],
    ['used port', true],
  ]);
});
