import { memoryChip, type Clock, type DemoChip } from './chips';

const SHORTEST_FRAME_MS = 4;

/** An undocumented bit that stops the link's clock. It is the fault of docs/how-to/broken-board.json. */
const CLOCK_GATE = { address: 0x87, mask: 0x10 };

const GAMMA_CURVE = Array.from({ length: 16 }, (_, point) =>
  Math.round(255 * (point / 15) ** 0.45),
);

const SENSOR_DEFAULTS = {
  0x00: [0xde, 0x30, 0x02, 0x01],
  0x10: [0x01, 0x00, 0x04, 0x10, 0x48, 0x40, 0x52],
  0x20: [0x02, 0x80, 0x01, 0xe0, 0x00, 0x08, 0x00, 0x0c, 0x03, 0x20, 0x02, 0x0d],
  0x40: [0x80, 0x80, 0x00, 0x22, 0x5e, 0x80, 0x9e, 0x00, 0x04, 0x32, 0x19],
  0x60: GAMMA_CURVE,
  0x80: [0x03, 0x39, 0x01, 0x0a, 0x00, 0x00, 0x18, 0x00],
  0xa0: [0x0c, 0x14, 0x20, 0x2c, 0x2c, 0x20, 0x14, 0x0c],
};

/** The sensor's register settings that affect the picture. */
export interface SensorSettings {
  width: number;
  height: number;
  /** The total gains of red, green and blue, with exposure. At 1, white paper is half scale. */
  gains: [number, number, number];
  /** Bit 0 flips horizontally, bit 1 flips vertically, and bits 5:4 select a test pattern. */
  view: number;
}

export interface DemoSensor extends DemoChip {
  /** Returns the number of frames so far. The fraction is the progress of the current frame. */
  frames(): number;
  frameMs(): number;
  /** Whether the frames reach the receiver. */
  sendsFrames(): boolean;
  settings(): SensorSettings;
}

/** An 8-bit camera sensor. Its brightness follows exposure and gain, with a little noise. */
export function createSensor(clock: Clock): DemoSensor {
  let { memory } = memoryChip(0x100, SENSOR_DEFAULTS);
  let frames = 0;
  let countedAt = clock();

  const word = (address: number): number => memory[address]! * 256 + memory[address + 1]!;

  function frameMs(): number {
    const pixelsInMs =
      (((memory[0x86]! * 1000) / memory[0x80]!) * (memory[0x81]! + 6)) / (4 * memory[0x83]!);
    return Math.max((word(0x28) * word(0x2a)) / pixelsInMs, SHORTEST_FRAME_MS) || Infinity;
  }

  function countFrames(): number {
    const now = clock();
    const streaming = (memory[0x03]! & 1) === 1;
    if (streaming) frames += (now - countedAt) / frameMs();
    countedAt = now;
    return frames;
  }

  const frame = (): number => Math.floor(countFrames());
  const gainOf = (channelGain: number): number =>
    (word(0x10) / 0x100) * (memory[0x13]! / 0x10) * (channelGain / 0x40);

  function brightness(channelGain = 0x40): number {
    const noise = ((frame() * 7) % 11) % 3;
    return Math.min(255, Math.round(64 * gainOf(channelGain)) + noise);
  }

  const measured: Record<number, () => number> = {
    0x04: () => (frame() >> 8) & 0xff,
    0x05: () => frame() & 0xff,
    0x2c: () => brightness(memory[0x14]),
    0x2d: () => brightness(memory[0x15]),
    0x2e: () => brightness(memory[0x16]),
    0x2f: () => brightness(),
    0x30: () => 41 + (Math.floor(clock() / 3000) % 2),
  };

  return {
    frames: countFrames,
    frameMs,
    sendsFrames: () => !(memory[CLOCK_GATE.address]! & CLOCK_GATE.mask),
    settings: () => ({
      width: word(0x20),
      height: word(0x22),
      gains: [gainOf(memory[0x14]!), gainOf(memory[0x15]!), gainOf(memory[0x16]!)],
      view: memory[0x18]!,
    }),
    read: (address) => measured[address]?.() ?? memory[address]!,
    write(address, value) {
      frame();
      if (address === 0x12 && value & 0x80) ({ memory } = memoryChip(0x100, SENSOR_DEFAULTS));
      else if (address > 0x02) memory[address] = value;
    },
  };
}
