import { hex } from '../../base/numbers';
import { toLocationJson } from '../../model/location';
import type { DelayStep, ValueStep } from '../../model/sequence-step';
import type { Snapshot, SnapshotChip } from '../../model/snapshot';
import { registerLines } from './register-lines';
import { SNAPSHOT_FORMAT, SNAPSHOT_VERSION } from './version';

function members(object: object): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
}

/** Converts a step to its JSON form in a snapshot file. */
function stepEntry(step: ValueStep | DelayStep): object {
  if (step.kind === 'delay') return { delayMs: step.ms };
  const { address, size, value, spread, continues, busAddress } = step;
  const mask = step.mask === undefined ? undefined : hex(step.mask, size);
  return {
    busAddress,
    ...toLocationJson(address),
    size,
    value: hex(value, size),
    spread,
    mask,
    continues,
  };
}

/** Formats an optional list with one entry on each line. */
function listText(key: string, entries: object[] | undefined): string {
  if (!entries) return '';
  const lines = entries.map((entry) => `      { ${members(entry).join(', ')} }`);
  return `, "${key}": [\n${lines.join(',\n')}\n    ]`;
}

type Piece = string | Uint8Array;

function chipPieces(
  { registers, sequence, names, ...details }: SnapshotChip,
  index: number,
): Piece[] {
  const head = `${index > 0 ? ',\n' : ''}    { ${members(details).join(', ')}, "registers": [`;
  const tail = `]${listText('sequence', sequence?.map(stepEntry))}${listText('names', names)} }`;
  return registers.addresses.length === 0
    ? [head + tail]
    : [`${head}\n`, registerLines(registers), `\n    ${tail}`];
}

/**
 * Encodes a snapshot as chunks of UTF-8 JSON, with one register per line for a useful `git diff`.
 */
export function encodeSnapshot({
  takenAt,
  source,
  chips,
  overlays,
  pipeline,
}: Snapshot): Uint8Array[] {
  const nested = Object.entries({ overlays: overlays?.length ? overlays : undefined, pipeline });
  const entries = [
    ...members({ format: SNAPSHOT_FORMAT, version: SNAPSHOT_VERSION, takenAt }),
    `"source": { ${members(source).join(', ')} }`,
    ...nested.flatMap(([key, value]) =>
      value ? `"${key}": ${JSON.stringify(value, undefined, 2).replaceAll('\n', '\n  ')}` : [],
    ),
  ];
  const pieces = [
    `{\n  ${entries.join(',\n  ')},\n  "chips": [\n`,
    ...chips.flatMap(chipPieces),
    '\n  ]\n}\n',
  ];
  return pieces.map((piece) =>
    typeof piece === 'string' ? new TextEncoder().encode(piece) : piece,
  );
}

export function formatSnapshot(snapshot: Snapshot): string {
  return encodeSnapshot(snapshot)
    .map((piece) => new TextDecoder().decode(piece))
    .join('');
}
