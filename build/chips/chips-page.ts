// Generates docs/chips.md, the manual's list of supported chips.
import { hex } from '../../shared/base/numbers';
import { parseRegisters } from '../../shared/chips/entry/generated-facts';
import { I2C_KINDS } from '../../shared/chips/entry/kinds';
import type { LibraryEntry } from '../../shared/chips/library-entry';
import { NOT_COVERED } from './corrections/not-covered';
import type { DriverFacts } from './driver-facts';

const HEADINGS = { ...I2C_KINDS, other: 'Others, through the debug route only' };

function describeId({ id }: LibraryEntry): string {
  if (!id) return '';
  return id.expected.map((value) => hex(value, id.size)).join(', ') || 'any';
}

function describePages({ paging }: LibraryEntry): string {
  if (!paging) return '';
  const { selector, pages } = paging;
  return selector ? `${pages.length}, by ${hex(selector.address)}` : `${pages.length} maps`;
}

function row({ entry, generated: { otherNames = [], registers, source } }: DriverFacts): string {
  const cells = [
    entry.name,
    otherNames.join(', '),
    parseRegisters(registers).length + entry.writtenRegisters.length,
    describeId(entry),
    describePages(entry),
  ];
  return `| ${[...cells, source].join(' | ')} |`;
}

export function chipsPage(drivers: DriverFacts[], bridges: string[], version: string): string {
  const tables = Object.entries(HEADINGS).map(([kind, heading]) => {
    const rows = drivers.filter(({ entry }) => entry.kind === kind).map(row);
    const head = '| Chip | Also answers to | Names | ID | Pages | Source |\n|-|-|-:|-|-|-|';
    return `## ${heading}\n\n${head}\n${rows.join('\n')}`;
  });
  const reasons = Object.entries(NOT_COVERED).map(
    ([reason, names]) => `- ${reason}: ${names.join(', ')}.`,
  );
  return `# The chips in the library

Regscope knows these chips with no set-up: how their registers travel, which to dump, which not to read,
and what they are called. \`regscope library NAME\` prints one chip's names.

The facts come from the files named here, in \`drivers/media/i2c\` of Linux ${version} unless another
source is given. Those files are the work of their authors, under the GPL. Only names and numbers were taken
from them, by a program that gets a few wrong. No datasheets were used, so a chip may have more registers, and more that a read changes.
\`npm run chips\` writes this page.

${tables.join('\n\n')}

## Bridges and their blocks, through the debug route only

These have limits and hazards, but no names: ${bridges.join(', ')}.

## Not covered

Any of these that has addresses can still be reached as \`BUS:ADDR\`, with \`--address-bits\`.

${reasons.join('\n')}
`;
}
