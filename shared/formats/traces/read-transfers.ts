// Extracts the write sequence from the I2C transfers of any kind of trace file.
import { nameOfErrno } from '../../base/errno';
import { count } from '../../base/text';
import type { StepList } from '../../model/sequence-step';
import { nameOfBusAddress } from '../../model/trace/steps';
import type { Findings } from '../reading/findings';
import type { Line } from '../reading/lines';
import { readBusActions, type BusAction, type WidthOf } from '../reading/messages';
import type { TracedChip } from './chip-decoder';
import type { BusMessage, Transfer } from './transfers';

/** How many chips with no successful writes a trace may list: enough for a scan of one I2C bus. */
const MOST_WITHOUT_WRITES = 128;

/** The line where a transfer begins, with its time in seconds if the trace has times. */
export type TimedLine = Line & { time?: number };

interface TracedWrites {
  list: StepList;
  /** The chips whose events are shown in the trace view. */
  chips: TracedChip[];
}

interface ChipAddress {
  bus?: number;
  busAddress: number;
  addressBits?: number;
}

/**
 * Whether a write only sets the register address for the read that follows it. With SCCB, that read
 * is a separate transfer.
 */
function isPointer(message: BusMessage, next: BusMessage | undefined): boolean {
  return next?.isRead === true && next.busAddress === message.busAddress && message.length <= 4;
}

function whyNotMade({ errno }: Transfer<Line>, message: BusMessage): string | undefined {
  if (errno) return `it failed (${nameOfErrno(errno)}), so it was not made`;
  if (errno === undefined) return 'the trace does not show whether it was made';
  return message.bytes.length < message.length ? 'the trace has cut off its bytes' : undefined;
}

function findWrites(
  transfers: Transfer<TimedLine>[],
  hasBuses: boolean,
  findings: Findings,
): { actions: BusAction[]; widthOf: WidthOf } {
  const actions: BusAction[] = [];
  const widths = new Map<number | undefined, Set<number>>();
  const widthsOf = (chip: number | undefined): Set<number> =>
    widths.set(chip, widths.get(chip) ?? new Set()).get(chip)!;
  for (const [index, transfer] of transfers.entries()) {
    const { origin, bus, messages, isSmbus } = transfer;
    for (const [at, message] of messages.entries()) {
      const { busAddress, bytes, length } = message;
      const reason = whyNotMade(transfer, message);
      if (message.isRead || (length === 0 && !transfer.errno)) continue;
      const isApart = at === messages.length - 1;
      const next = isApart ? transfers[index + 1]?.messages[0] : messages[at + 1];
      const mayPoint = isPointer(message, next) && (!isApart || length <= 2);
      // A two-byte write before a separate read may set a 16-bit register address, or write a value
      // to an 8-bit one. Keep the message until the chip's address width is known.
      const isOpen = isApart && length === 2;
      if (mayPoint) widthsOf(busAddress).add(length * 8);
      else if (isOpen && next && reason === undefined) widthsOf(busAddress).add(8);
      if (mayPoint && !isOpen) continue;
      const written = { bytes, hasByteAddress: isSmbus && length === 2 };
      const place = hasBuses && { place: `bus ${bus}`, bus };
      if (reason !== undefined) findings.list(origin, reason, !transfer.errno);
      else
        actions.push({
          line: origin.line,
          text: origin.text,
          time: origin.time,
          ...place,
          busAddress,
          message: written,
        });
    }
  }
  const widthOf = (chip: number | undefined): { likely?: number } => {
    const [bits, other] = widthsOf(chip);
    return { likely: other === undefined ? bits : undefined };
  };
  return { actions, widthOf };
}

/**
 * Returns the chips that have failed transfers and no write in `actions`, or every chip if
 * `actions` is empty. They are shown because a chip that does not answer is often why a trace was
 * taken.
 */
function chipsWithoutWrites(transfers: Transfer<Line>[], actions: BusAction[]): ChipAddress[] {
  const written = new Set(actions.map(({ bus, busAddress }) => nameOfBusAddress(bus, busAddress!)));
  const relevant = transfers.filter(({ errno }) => errno !== 0 || actions.length === 0);
  const addressed = relevant.flatMap(({ bus, messages }) =>
    messages.map(
      ({ busAddress }) => [nameOfBusAddress(bus, busAddress), { bus, busAddress }] as const,
    ),
  );
  return [...new Map(addressed.filter(([name]) => !written.has(name))).values()];
}

function tracedChip({ bus, busAddress, addressBits }: ChipAddress): TracedChip {
  return {
    name: nameOfBusAddress(bus, busAddress),
    bus: bus ?? 0,
    address: busAddress,
    wire: { addressBytes: addressBits && addressBits / 8, byteOrder: 'big' },
  };
}

/**
 * Converts transfers to a write sequence and the chips to show. `hasBuses` is false for a logic
 * analyser, which knows no bus numbers.
 */
export function readTransfers(
  transfers: Transfer<TimedLine>[],
  hasBuses: boolean,
  findings: Findings,
): TracedWrites | undefined {
  const { actions, widthOf } = findWrites(transfers, hasBuses, findings);
  const list = readBusActions(actions, widthOf, findings);
  if (findings.hasOpenQuestion) return undefined;
  const unwritten = chipsWithoutWrites(transfers, list ? actions : []);
  const leftOut = unwritten.splice(MOST_WITHOUT_WRITES).length;
  if (leftOut > 0)
    findings.note({ line: 0, text: count(leftOut, 'more chip') }, 'too many to show');
  const others = unwritten.map(({ bus, busAddress }): ChipAddress => ({
    bus: hasBuses ? bus : undefined,
    busAddress,
    addressBits: widthOf(busAddress).likely ?? (list ? undefined : findings.answers.addressBits),
  }));
  if (!list) {
    const chosen = others.filter(({ busAddress }) => busAddress === findings.answers.busAddress);
    const sole = [chosen, others].find(({ length }) => length === 1)?.[0];
    const empty: StepList = { kind: 'sequence', ...sole, steps: [] };
    return others.length > 0 ? { list: empty, chips: others.map(tracedChip) } : undefined;
  }
  const chosen = list.chips ?? [{ busAddress: list.busAddress!, addressBits: list.addressBits }];
  const own = chosen.map((chip) => ({ ...chip, bus: list.bus }));
  return { list, chips: [...own, ...others].map(tracedChip) };
}
