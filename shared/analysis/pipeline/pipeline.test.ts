import { expect, test } from 'vitest';
import { LEFT_CLOSED } from '../../model/pipeline/left-closed';
import { comparePipelines } from '../compare/pipelines';
import { checkPipeline, explainFailedStart } from './check';

const RAW = { code: 'SRGGB10_1X10', width: 1920, height: 1080, field: 'none', colorspace: 'raw' };

function board({
  sensor = 'imx219 10-0010',
  sent = {},
  node = {},
  followsLinks = true,
  isEnabled = true,
} = {}) {
  const link = (from, pad, to, on = true) => ({
    from: { entity: from, pad },
    to: { entity: to, pad: 0 },
    isEnabled: on,
  });
  return {
    device: '/dev/media1',
    driver: 'unicam',
    entities: [
      {
        name: sensor,
        kind: 'subdev',
        pads: [{ isSink: false, format: sent && { ...RAW, ...sent } }],
      },
      {
        name: 'csi',
        kind: 'subdev',
        pads: [
          { isSink: true, format: RAW },
          { isSink: false, format: RAW },
        ],
      },
      {
        name: 'image',
        kind: 'video',
        node: '/dev/video0',
        followsLinks,
        pads: [
          { isSink: true, format: { ...RAW, code: 'pRAA', ...node }, takes: ['pRAA', 'RG10'] },
        ],
      },
    ],
    links: [link(sensor, 0, 'csi', isEnabled), link('csi', 1, 'image')],
  };
}

test('a node that was left closed makes no difference to a saved pipeline', async () => {
  const live = board();
  live.entities[2] = { ...live.entities[2], error: `${LEFT_CLOSED}.`, pads: [{ isSink: true }] };
  expect(await comparePipelines(board(), ['/dev/video0'], async () => live)).toEqual({
    differences: [],
    closedNodes: ['/dev/video0'],
  });
});

test("a Raspberry Pi 5 whose node is unlinked is not told to switch its sensor's link off", () => {
  const pipeline = { ...board(), driver: 'rp1-cfe' };
  pipeline.links[1].isEnabled = false;
  expect(checkPipeline(pipeline, '/dev/video0').findings).toMatchObject([
    { problem: 'Nothing feeds image: every link to it is off' },
  ]);
});

const check = (options) => checkPipeline(board(options), '/dev/video0');

test('each kind of mismatch gets the line that mends it', () => {
  const mendOf = (options) => check(options).findings.map(({ mend }) => mend);
  expect(mendOf({ sent: { width: 3280 } })).toEqual([
    `media-ctl -d /dev/media1 -V '"csi":0 [fmt:SRGGB10_1X10/3280x1080 field:none]'`,
  ]);
  expect(mendOf({ isEnabled: false })).toEqual([
    `media-ctl -d /dev/media1 -l '"imx219 10-0010":0 -> "csi":0 [1]'`,
  ]);
  expect(mendOf({ node: { code: 'YUYV' } })).toEqual([
    "v4l2-ctl -d /dev/video0 --set-fmt-video 'width=1920,height=1080,pixelformat=pRAA,field=none'",
  ]);
  expect(mendOf({ sensor: "it's $(x)", isEnabled: false })[0]).toContain(`'"it'\\''s $(x)":0`);
});

test('the verdict claims no more than was checked', () => {
  expect(check().verdict).toBe('No mismatch found');
  expect(check({ sent: null }).verdict).toBe(
    'No mismatch found, but the formats of 1 link are unknown',
  );
  expect(check({ node: { width: 640 }, followsLinks: false })).toMatchObject({
    hasMismatch: false,
    findings: [{ isDoubtful: true }],
  });
  expect(explainFailedStart(board(), '/dev/video0', 'EPIPE')).toBeUndefined();
});

test('two boards compare, whatever their buses are numbered', async () => {
  expect(
    await comparePipelines(board(), ['/dev/video0'], async () =>
      board({ sensor: 'imx219 4-0010', sent: { height: 720 } }),
    ),
  ).toMatchObject({
    differences: [
      { name: 'imx219 0010:0', a: 'SRGGB10_1X10 1920x1080, raw', b: 'SRGGB10_1X10 1920x720, raw' },
    ],
  });
  expect(await comparePipelines(['/dev/video0'], ['/dev/video1'], undefined)).toBeUndefined();
});

test('a pad that must be connected is missed even if it has no link at all', () => {
  const pipeline = board();
  pipeline.entities[1].pads[0].mustConnect = true;
  pipeline.links.shift();
  expect(checkPipeline(pipeline).findings).toMatchObject([
    { problem: 'csi:0 must have a link that is on' },
  ]);
});

test("a second camera behind a crossbar is no mismatch for the first one's node", () => {
  const pipeline = board();
  pipeline.entities[1].pads.push({ isSink: true, format: RAW }, { isSink: false });
  pipeline.entities.push({
    name: 'other',
    kind: 'subdev',
    pads: [{ isSink: false, format: { ...RAW, width: 640 } }],
  });
  pipeline.links.push(
    { from: { entity: 'other', pad: 0 }, to: { entity: 'csi', pad: 2 }, isEnabled: true },
    { from: { entity: 'csi', pad: 3 }, to: { entity: 'second node', pad: 0 }, isEnabled: false },
  );
  expect(checkPipeline(pipeline)).toMatchObject({
    hasMismatch: false,
    findings: [{ isDoubtful: true }],
  });
});

/**
 * Builds a pipeline like the i.MX8MP's with one camera: a crossbar with an unused input, and a
 * second pipe that was never configured.
 */
function withCrossbar(options) {
  const pipeline = board(options);
  pipeline.entities[1].pads.push(
    { isSink: true, mustConnect: true },
    { isSink: false, format: RAW },
  );
  pipeline.entities.push({
    name: 'pipe',
    kind: 'subdev',
    pads: [{ isSink: true, format: { ...RAW, width: 640 } }],
  });
  pipeline.links.push({
    from: { entity: 'csi', pad: 3 },
    to: { entity: 'pipe', pad: 0 },
    isEnabled: true,
  });
  return pipeline;
}

test("a crossbar's empty port and other pipe are no mismatch, but its only camera's is", () => {
  expect(checkPipeline(withCrossbar(), '/dev/video0').hasMismatch).toBe(false);
  const wrong = withCrossbar({ sent: { width: 3280 } });
  expect(checkPipeline(wrong, '/dev/video0').verdict).toBe('1 mismatch found');
  const blamed = (pipeline, errno) => explainFailedStart(pipeline, '/dev/video0', errno).cause;
  expect(blamed(wrong, 'EPIPE')).toContain('imx219 10-0010:0 → csi:0');
  expect(blamed(withCrossbar(), 'EPIPE')).toContain('csi:3 → pipe:0');
  expect(blamed(withCrossbar(), 'ENOLINK')).toContain('csi:2 has no link');
});

test('of several links that are off, the one with a camera is mended', () => {
  const pipeline = board({ isEnabled: false });
  pipeline.links[0].hasSource = true;
  pipeline.links.unshift({
    ...pipeline.links[0],
    from: { entity: 'phy0', pad: 1 },
    hasSource: false,
  });
  expect(checkPipeline(pipeline).findings[0].mend).toContain('"imx219 10-0010":0 -> "csi":0');
});

test('a driver that is known to refuse another size has a mismatch at its node', () => {
  const pipeline = { ...board({ node: { width: 640 }, followsLinks: false }), driver: 'sun6i-csi' };
  expect(checkPipeline(pipeline).hasMismatch).toBe(true);
});
