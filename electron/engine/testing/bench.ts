import { onTestFinished, vi } from 'vitest';
import { allChips } from '@shared/model/inventory';
import { readings } from '@shared/model/register-block';
import { createDemoBoard, type DemoBoard } from '../../demo/board';
import { EngineClient } from '../../links/client';
import { directLink } from '../../links/direct';
import { systemFor } from './executor-choice';

export const SENSOR = 'demo-sensor 1-0021';
export const DECODER = 'demo-decoder 1-005c';
export const SLEEPER = 'demo-sleeper 1-0010';
export const BUS_NAME = '/sys/devices/platform/demo-capture/i2c-1/name';
export const BRIDGE = 'platform/demo-capture/demo-bridge';

/** Creates an engine on a demo board, which `prepare` may alter before the first scan. */
export function bench(prepare: (board: DemoBoard) => unknown = () => {}, device?: string) {
  const board = createDemoBoard();
  prepare(board);
  return benchOn(board, device);
}

/** Creates an engine on a board that may have another already. */
export async function benchOn(board: DemoBoard, device?: string) {
  const events = [];
  const left = [];
  const engine = new EngineClient(directLink(systemFor(board)), {
    event: (event) => events.push(event),
    left: (failure) => left.push(failure),
  });
  onTestFinished(() => engine.close());
  const inventory = await engine.call('scan', { device });
  const key = (name) => allChips(inventory).find((chip) => chip.name === name)?.key ?? name;
  return {
    board,
    engine,
    inventory,
    left,
    chip: (name) => allChips(inventory).find((chip) => chip.name === name),
    sent: (name) => events.filter(({ event }) => event === name).map(({ data }) => data),
    async read(name, first, last = first) {
      const parts = [{ chip: key(name), spans: [{ first, last }] }];
      const snapshot = await engine.call('snapshot', { job: 'test', parts });
      return [...readings(snapshot.chips[0].registers)];
    },
    async write(name, address, value) {
      await engine.call('allowWrites', { allowed: true });
      return engine.call('write', { chip: key(name), address, value });
    },
  };
}

/** Records each bus message from now on: a hex string for a write, and a length for a read. */
export function recordWire({ bus }) {
  const wire = [];
  for (const direction of ['send', 'receive']) {
    const original = bus[direction].bind(bus);
    bus[direction] = (address, bytes) => {
      wire.push(direction === 'send' ? Buffer.from(bytes).toString('hex') : bytes.length);
      return original(address, bytes);
    };
  }
  return wire;
}

/**
 * Runs the engine's clock 20 times as fast for the rest of a test, so that a failing undo gives up
 * after half a second.
 */
export function speedUpClock(): void {
  const [uptime, start] = [process.uptime.bind(process), process.uptime()];
  const clock = vi
    .spyOn(process, 'uptime')
    .mockImplementation(() => start + 20 * (uptime() - start));
  onTestFinished(() => clock.mockRestore());
}

export async function awake(prepare?: (board: DemoBoard) => unknown) {
  const setup = await bench(prepare);
  await setup.engine.call('keepPowered', { chip: SLEEPER, keep: true });
  return setup;
}
