import type { Location } from '../location';

const BUS_KINDS = ['write', 'read'] as const;
const SUPPLY_KINDS = ['power', 'clock', 'regulator', 'gpio'] as const;
export const TRACE_KINDS = [...BUS_KINDS, ...SUPPLY_KINDS, 'lost', 'message'] as const;

type TraceKind = (typeof TRACE_KINDS)[number];

/**
 * Who made a trace event. `own`: Regscope itself. `caused`: a driver that was handling a request
 * from Regscope. `other`: anything else.
 */
export const ORIGINS = ['other', 'own', 'caused'] as const;

/** The value of `TraceEvent.error` for a transfer whose result is missing from the trace. */
export const NO_RESULT = 'no result';

/**
 * One trace event: a bus transfer, a change to a chip's power or supplies, a loss of events, or one
 * of the kernel's messages about the camera.
 */
export interface TraceEvent {
  /** Seconds from the start of the trace. Unset if the trace file has no timestamps. */
  time?: number;
  kind: TraceKind;
  /** The name of the chip, clock, regulator or GPIO pin that the event is about. */
  subject: string;
  task: string;
  origin: (typeof ORIGINS)[number];
  /** The register address. It includes the page if the trace has shown which page is selected. */
  address?: Location;
  /** The size of `value`, in bytes. */
  size?: number;
  /** The value of one register or, with `isSpread`, several bytes joined in big-endian order. */
  value?: bigint;
  /** The value covers several byte-wide registers at consecutive addresses. */
  isSpread?: boolean;
  /** This event continues the previous event's bus message, at the address where that one ends. */
  continues?: boolean;
  /** A chip's, clock's, regulator's or GPIO's new state, what was lost, or a message's text. */
  state?: string;
  /** The errno's name if the transfer failed, or `NO_RESULT`. `value` was then only attempted. */
  error?: string;
  /** The kernel function that started the transfer. */
  caller?: string;
}

/** A successful read or write whose register address and value are known. */
export type RegisterEvent = TraceEvent & { address: Location; size: number; value: bigint };

export function isRegisterEvent(event: TraceEvent): event is RegisterEvent {
  return event.value !== undefined && event.address !== undefined && event.error === undefined;
}

export function isMadeWrite(event: TraceEvent): event is RegisterEvent {
  return event.kind === 'write' && isRegisterEvent(event);
}

export function isOnBus({ kind }: Pick<TraceEvent, 'kind'>): boolean {
  return kind === 'write' || kind === 'read';
}

/** Splits a traced access into its registers, each with its own address and value. */
export function registersOf({
  address,
  size,
  value,
  isSpread,
}: RegisterEvent): { address: Location; size: number; value: bigint }[] {
  if (!isSpread) return [{ address, size, value }];
  return Array.from({ length: size }, (_, index) => ({
    address: address + BigInt(index),
    size: 1,
    value: (value >> BigInt((size - 1 - index) * 8)) & 0xffn,
  }));
}
