import type { MapRegister, RegisterMap } from '../map';
import { DEMO_BRIDGE, DEMO_DECODER, DEMO_SENSOR, DEMO_SLEEPER } from './demo';
import { IMX219 } from './imx219';
import { MT9V011 } from './mt9v011';
import { OV5647 } from './ov5647';
import { OV7670 } from './ov7670';
import { SAA7115 } from './saa7115';
import { TVP5150 } from './tvp5150';

const REGISTERS = new Map<string, MapRegister[]>([
  ['demo-bridge', DEMO_BRIDGE],
  ['demo-decoder', DEMO_DECODER],
  ['demo-sensor', DEMO_SENSOR],
  ['demo-sleeper', DEMO_SLEEPER],
  ['imx219', IMX219],
  ['mt9v011', MT9V011],
  ['ov5647', OV5647],
  ['ov7670', OV7670],
  ['saa7115', SAA7115],
  ['tvp5150', TVP5150],
]);

/** Takes a driver's name, or a chip's name that starts with it, as in "ov7670 0-0021". */
export function builtInMap(driver: string): RegisterMap | undefined {
  const name = driver.split(' ', 1)[0]!;
  const registers = REGISTERS.get(name);
  return registers && { name, registers };
}
