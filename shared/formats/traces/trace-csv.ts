// Writes and reads Regscope's own trace format: CSV with one row per event.
import Papa from 'papaparse';
import { fitsBits } from '../../base/bits';
import { attempt } from '../../base/failure';
import { printable } from '../../base/text';
import { busAddressInName } from '../../model/bus-address';
import { addressOf, parseLocation } from '../../model/location';
import type { StepList } from '../../model/sequence-step';
import { formatEventTime, textOfEvent, type Naming } from '../../model/trace/describe';
import {
  isMadeWrite,
  isOnBus,
  NO_RESULT,
  ORIGINS,
  TRACE_KINDS,
  type RegisterEvent,
  type TraceEvent,
} from '../../model/trace/event';
import { TraceLog } from '../../model/trace/log';
import { stepOfWrite } from '../../model/trace/steps';
import { FORMULA } from '../code/csv';
import type { Findings } from '../reading/findings';
import { readBusActions, type BusAction } from '../reading/messages';
import { tableFormat, type TraceTable } from './table-format';

const COLUMNS = [
  'time',
  'kind',
  'chip',
  'address',
  'value',
  'size',
  'name',
  'meaning',
  'error',
  'task',
  'caller',
  'origin',
  'layout',
];

export const TRACE_CSV_HEADER = COLUMNS.join(',');

/** The text of an event's CSV cells, keyed by column title. */
export function fieldsOfEvent(
  event: TraceEvent,
  naming: Naming | undefined,
): Record<string, string> {
  const { time, kind, subject, size, error = '', task, caller = '', origin } = event;
  const text = textOfEvent(event, naming);
  const layout = [event.isSpread && 'bytes', event.continues && 'continued'].filter(Boolean);
  const chip = isOnBus(event) || kind === 'power' || kind === 'lost' ? subject : '';
  const own = { time: formatEventTime(time), kind, chip, size: size?.toString() ?? '' };
  return { ...own, ...text, error, task, caller, origin, layout: layout.join(' ') };
}

export function traceCsvRows(
  events: Iterable<TraceEvent>,
  namingOf: (chip: string) => Naming | undefined,
): string {
  const rows = Array.from(events, (event) => {
    const fields = fieldsOfEvent(event, namingOf(event.subject));
    return COLUMNS.map((column) => printable(fields[column]!));
  });
  return Papa.unparse(rows, { newline: '\n', escapeFormulae: FORMULA });
}

function parseEvent(cell: (title: string) => string): TraceEvent {
  const kind = TRACE_KINDS.find((each) => each === cell('kind').toLowerCase());
  if (!kind) throw new Error('its kind is unknown');
  const event: TraceEvent = {
    time: /^-?\d+([.,]\d+)?(e-?\d+)?$/i.test(cell('time'))
      ? Number(cell('time').replace(',', '.'))
      : undefined,
    kind,
    subject: cell('chip') || cell('name'),
    task: cell('task'),
    origin: ORIGINS.find((each) => each === cell('origin').toLowerCase()) ?? 'other',
    caller: cell('caller') || undefined,
  };
  if (!isOnBus(event)) return { ...event, state: cell('value') };
  const [address, value] = [cell('address'), cell('value')];
  // Accept "1.0" too: pandas saves an integer column that has empty cells as floats.
  const size = /^[1-8](\.0+)?$/.test(cell('size')) ? Number(cell('size')) : undefined;
  const fits = size && /^0x[\da-f]{1,16}$/i.test(value) && fitsBits(BigInt(value), size * 8);
  if (value !== '' && !fits) throw new Error('its value is not a hex number that fits its size');
  if (!/^$|0x/i.test(address)) throw new Error('its address is not a hex number');
  return {
    ...event,
    address: address === '' ? undefined : parseLocation(address),
    size,
    value: value === '' ? undefined : BigInt(value),
    isSpread: /bytes/i.test(cell('layout')),
    continues: /continued/i.test(cell('layout')),
    error: cell('error') || undefined,
  };
}

/**
 * The chip's register address width in bits, taken from the number of digits in an address cell.
 */
function widthOf(cell: string, write: RegisterEvent): number | undefined {
  const bits = (/0x([\da-f]+)$/i.exec(cell)?.[1]?.length ?? 0) * 4;
  return bits % 8 === 0 && addressOf(write.address) < 2n ** BigInt(bits) ? bits : undefined;
}

function withoutWrites({ answers: { busAddress } }: Findings): StepList {
  return { kind: 'sequence', steps: [], ...(typeof busAddress === 'number' && { busAddress }) };
}

function read(table: TraceTable, findings: Findings): StepList | undefined {
  const columnIndexes = new Map(COLUMNS.map((title) => [title, table.columns.indexOf(title)]));
  const log = new TraceLog();
  const actions: BusAction[] = [];
  const names = new Map<string, string>();
  let before: RegisterEvent | undefined;
  for (const { cells, ...source } of table.rows()) {
    findings.countRow();
    const cell = (title: string): string => {
      const text = cells[columnIndexes.get(title) ?? -1] ?? '';
      return text.startsWith("'") ? text.slice(1) : text;
    };
    const parsed = attempt(() => parseEvent(cell));
    if (!parsed.ok) {
      findings.list(source, parsed.failure.cause, true);
      continue;
    }
    const event = parsed.value;
    log.add(event);
    if (isMadeWrite(event)) {
      const { bus, address: busAddress } = busAddressInName(event.subject) ?? {};
      const place = bus === undefined ? event.subject : `bus ${bus}`;
      const addressBits = widthOf(cell('address'), event);
      actions.push({
        ...source,
        place,
        bus,
        busAddress,
        addressBits,
        time: event.time,
        step: stepOfWrite(event, before),
      });
      names.set(`${bus ?? ''} ${busAddress ?? ''}`, event.subject);
      before = event;
    } else if (event.kind === 'lost' || (event.kind === 'write' && event.error === NO_RESULT)) {
      findings.list(source, 'the trace may lack a write here', true);
    }
  }
  // The trace of a failed probe has no writes, but its events are still worth showing.
  const list =
    actions.length > 0 ? readBusActions(actions, () => ({}), findings) : withoutWrites(findings);
  if (!list || log.end === 0) return undefined;
  const { bus = '', busAddress = '' } = list;
  return { ...list, name: names.get(`${bus} ${busAddress}`), inMessages: true, trace: log.columns };
}

export const TRACE_CSV = tableFormat({
  name: 'Regscope trace',
  signs: ['time', 'kind', 'chip', 'address', 'value'],
  otherTitles: ['size', 'error', 'layout'],
  read,
});
