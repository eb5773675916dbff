// Reads the annotations of sigrok's I2C decoder, from sigrok-cli or PulseView.
import { refusal } from '../../base/failure';
import { LAST_ADDRESS } from '../../model/bus-address';
import type { StepList } from '../../model/sequence-step';
import type { Findings } from '../reading/findings';
import { NOT_UNDERSTOOD, type Format } from '../reading/format';
import { linesOf, type Line } from '../reading/lines';
import { Wire } from './analyser-wire';

const SIGN = /\bAddress (?:read|write): [\da-f]{2}[ \t]{0,8}$/im;
const BYTE = /\b(address|data) (read|write): ([\da-f]{2})$/i;
const WORD = /(?:^|: ?|\s)(start(?: repeat)?|stop|n?ack|read|write|[01])$/i;
const SAMPLE = /^\s*(\d{1,15})-\d{1,15}\s/;

/** Sorts lines by sample number, because PulseView exports each annotation row separately. */
function inOrder(text: string): Line[] {
  const lines = Array.from(linesOf(text), (source) => ({
    ...source,
    sample: Number(SAMPLE.exec(source.text)?.[1]),
  }));
  return lines.some(({ sample }) => Number.isNaN(sample))
    ? lines
    : lines.sort((a, b) => a.sample - b.sample);
}

/** Whether addresses include the read/write bit, as with sigrok's `address_format=unshifted`. */
function hasDirectionBit(lines: Line[]): boolean {
  const seen = lines.flatMap(({ text }) => {
    const [, part = '', direction = '', digits = ''] = BYTE.exec(text) ?? [];
    return /address/i.test(part)
      ? [{ isRead: /read/i.test(direction), byte: parseInt(digits, 16) }]
      : [];
  });
  const writes = new Set(seen.filter(({ isRead }) => !isRead).map(({ byte }) => byte));
  const fits = seen.every(({ isRead, byte }) => byte % 2 === Number(isRead));
  return (
    fits && seen.some(({ isRead, byte }) => byte > LAST_ADDRESS || (isRead && writes.has(byte - 1)))
  );
}

function read(text: string, findings: Findings): StepList | undefined {
  const lines = inOrder(text.replace(/[ \t]+/g, ' '));
  const isUnanswered = /\bnack$/im.test(text) && !/\back$/im.test(text);
  if (!/\bdata (read|write):/i.test(text) && !isUnanswered)
    throw refusal(
      'The decoder’s output has addresses, but no data',
      'Show all of its annotations.',
    );
  if (!/\bn?ack$/im.test(text))
    findings.note(
      { line: 0, text: 'ACK and NACK' },
      'the file has none, so every write is assumed to have succeeded',
    );
  const shift = Number(hasDirectionBit(lines));
  const hasStops = /\bstop$/im.test(text);
  const wire = new Wire(findings);
  for (const source of lines) {
    const [, part, direction = '', digits = ''] = BYTE.exec(source.text) ?? [];
    const word = part === undefined ? WORD.exec(source.text)?.[1]?.toLowerCase() : undefined;
    const byte = parseInt(digits, 16);
    if (part?.toLowerCase() === 'address')
      wire.address(source, byte >> shift, /read/i.test(direction));
    else if (part !== undefined) wire.data(source, byte);
    else if (word === 'nack') wire.nack();
    else if (word === 'stop' || word === 'start') wire.stop();
    else if (word === undefined) {
      findings.list(source, NOT_UNDERSTOOD, wire.message !== undefined);
      if (hasStops) wire.markResultUnknown();
    }
  }
  if (hasStops) wire.markResultUnknown();
  return wire.toList();
}

export const SIGROK_OUTPUT: Format = {
  name: 'sigrok output',
  matches: (text) => SIGN.test(text),
  read,
};
