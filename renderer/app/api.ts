import type { Caller } from '@shared/contract/table';
import type { Bridge, WindowCalls, WindowEvents } from '@shared/contract/window';
import { unwrap } from '@shared/failure';

declare global {
  interface Window {
    regscope: Bridge;
  }
}

export const call: Caller<WindowCalls> = async (name, payload) =>
  unwrap(await window.regscope.request(name, payload)) as never;

export function listen(handlers: {
  [Name in keyof WindowEvents]: (data: WindowEvents[Name]) => void;
}): void {
  window.regscope.listen(({ event, data }) => handlers[event](data as never));
}
