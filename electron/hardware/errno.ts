import { constants } from 'node:os';

/** Node's table lacks some that drivers return. */
export const Errno = {
  ...constants.errno,
  ESHUTDOWN: 108,
  EREMOTEIO: 121,
  ENOTSUPP: 524,
};

export function errnoName(errno: number): string {
  const entry = Object.entries(Errno).find(([, number]) => number === errno);
  return entry?.[0] ?? `errno ${errno}`;
}
