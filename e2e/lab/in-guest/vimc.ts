// Puts vimc into random configurations, most of them with a fault or two.
import { sh } from './engine';

const BAYER = { SBGGR8_1X8: 'BA81', SRGGB10_1X10: 'RG10', SGRBG12_1X12: 'BA12' };
const SIZES = ['64x48', '96x64', '128x48'];
const SCALER_INPUTS = ['"Debayer A":1', '"Debayer B":1', '"RGB/YUV Input":0'];

let seed = 17;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
export const pick = (list) => list[Math.floor(random() * list.length)];
const CHOICES = 21;

export function configureVimc() {
  const faults = [0, 1].map(() => Math.floor(random() * CHOICES * 1.2));
  let choice = 0;
  const mostly = (right, list) =>
    faults.includes(choice++) ? pick(list.filter((each) => each !== right)) : right;
  const [code, size] = [pick(Object.keys(BAYER)), pick(SIZES)];
  const bayer = () =>
    `${mostly(code, [...Object.keys(BAYER), 'RGB888_1X24'])}/${mostly(size, SIZES)}`;
  const rgb = () =>
    `${mostly('RGB888_1X24', ['BGR888_1X24', 'ARGB8888_1X32'])}/${mostly(size, SIZES)}`;
  const pads = [
    ...['Sensor A', 'Sensor B', 'Debayer A', 'Debayer B'].map(
      (name) => `"${name}":0[fmt:${bayer()}]`,
    ),
    ...['"RGB/YUV Input":0', '"Scaler":0', '"Scaler":1'].map((pad) => `${pad}[fmt:${rgb()}]`),
  ];
  const nodes = [BAYER[code], BAYER[code], 'RGB3'].map((fourcc, node) => {
    const [width, height] = mostly(size, SIZES).split('x');
    return `v4l2-ctl -d ${node} -v width=${width},height=${height},pixelformat=${mostly(fourcc, ['RGB3', 'BA81'])}`;
  });
  const input = mostly(pick(SCALER_INPUTS), [undefined]);
  const link = input ? ` -l '${input}->"Scaler":0[1]'` : '';
  sh([`media-ctl -r${link} -V '${pads.join(',')}'`, ...nodes].join(' && '));
}

export const starts = (node) =>
  !sh(`v4l2-ctl -d ${node} --stream-mmap --stream-count 1`).includes('STREAMON returned -1');
