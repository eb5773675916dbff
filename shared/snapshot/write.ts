import { hex } from '../numbers';
import { problemAt, type RegisterBlock } from '../registers';
import { stepEntry } from './sequence';
import { SNAPSHOT_FORMAT, SNAPSHOT_VERSION, type Snapshot, type SnapshotChip } from './snapshot';

function members(object: object): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
}

function registerLine(block: RegisterBlock, index: number): string {
  const head = `      { "address": "${hex(block.addresses[index]!)}"`;
  const problem = problemAt(block, index);
  if (problem?.skipped) return `${head}, "skipped": ${JSON.stringify(problem.cause)} }`;
  if (problem) return `${head}, "error": ${JSON.stringify(problem.errno ?? 'EIO')} }`;
  const size = block.sizes[index]!;
  const sizeMember = size > 0 ? `, "size": ${size}` : '';
  return `${head}${sizeMember}, "value": "${hex(block.values[index]!, size)}" }`;
}

function sequenceText(sequence: SnapshotChip['sequence']): string {
  if (!sequence) return '';
  const lines = sequence.map((step) => `      { ${members(stepEntry(step)).join(', ')} }`);
  return `, "sequence": [\n${lines.join(',\n')}\n    ]`;
}

function chipText({ registers, sequence, ...details }: SnapshotChip): string {
  const head = `    { ${members(details).join(', ')}, "registers": [`;
  if (registers.addresses.length === 0) return `${head}]${sequenceText(sequence)} }`;
  const lines: string[] = [];
  for (let index = 0; index < registers.addresses.length; index++) {
    lines.push(registerLine(registers, index));
  }
  return `${head}\n${lines.join(',\n')}\n    ]${sequenceText(sequence)} }`;
}

/** JSON with one register a line, so that `git diff` is useful. */
export function formatSnapshot({ takenAt, source, chips, overlays }: Snapshot): string {
  const entries = [
    ...members({ format: SNAPSHOT_FORMAT, version: SNAPSHOT_VERSION, takenAt }),
    `"source": { ${members(source).join(', ')} }`,
    ...(overlays?.length
      ? [`"overlays": ${JSON.stringify(overlays, undefined, 2).replaceAll('\n', '\n  ')}`]
      : []),
    `"chips": [\n${chips.map(chipText).join(',\n')}\n  ]`,
  ];
  return `{\n  ${entries.join(',\n  ')}\n}\n`;
}
