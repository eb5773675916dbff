import { programsOf, type Comparison } from '@shared/analysis/compare/parties';
import {
  diffPrograms,
  PROGRAM_HEADINGS,
  programRow,
  summariseProgramDiff,
} from '@shared/analysis/compare/programs';
import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { formatTable } from '@shared/base/plain-text';
import { toLocationJson } from '@shared/model/location';
import type { RegisterMap } from '@shared/model/map/map';
import { print, printJson, tell } from './output';

/**
 * Compares two sequences write by write and prints the differences. Returns true if there are any.
 */
export function reportPrograms(
  comparisons: Comparison[],
  mapOf: (comparison: Comparison) => RegisterMap,
  json = false,
): boolean {
  const reports = comparisons.map((comparison) => {
    const programs = programsOf(comparison);
    if (!programs) throw refusal('Only two sequences can be compared write by write');
    return {
      ...comparison,
      map: mapOf(comparison),
      programs: diffPrograms(...programs, comparison.paging),
    };
  });
  const asJson = ({ a, b, programs: { same, differences } }: (typeof reports)[number]): object => ({
    a: a.name,
    b: b.name,
    same,
    differences: differences.map(({ kind, address, ...sides }) => ({
      kind,
      ...toLocationJson(address),
      ...Object.fromEntries(
        Object.entries(sides).map(([side, { number, step }]) => [
          side,
          { write: number, value: hex(step.value) },
        ]),
      ),
    })),
  });
  if (json) printJson(reports.map(asJson));
  for (const { a, map, programs } of reports) {
    const rows = programs.differences.map((each) => programRow(each, map));
    if (!json && rows.length > 0) print(formatTable([PROGRAM_HEADINGS, ...rows]));
    tell(`${a.name}: ${summariseProgramDiff(programs)}`);
  }
  return reports.some(({ programs }) => programs.differences.length > 0);
}
