import { refusal } from '../../base/failure';
import { quote } from '../../base/text';
import type { StepList } from '../../model/sequence-step';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import { findTables, type TextTable } from '../text/tables';

/** A table in a trace file. Its `columns` are the header row's titles in lower case. */
export type TraceTable = TextTable<string[]>;

interface TableKind {
  name: string;
  /** The column titles that identify this kind of table. */
  signs: string[];
  otherTitles: string[];
  read: (table: TraceTable, findings: Findings) => StepList | undefined;
}

/** Defines the format of a trace that is a table with fixed column titles. */
export function tableFormat({ name, signs, otherTitles, read }: TableKind): Format {
  const tableIn = (text: string): TraceTable | undefined =>
    findTables(text, (titles) => {
      const own = titles.map((title) => title.toLowerCase());
      return signs.every((title) => own.includes(title)) ? own : undefined;
    })[0];
  return {
    name,
    isUnmistakable: true,
    matches: (text) => tableIn(text) !== undefined,
    read(text, findings) {
      const table = tableIn(text)!;
      const missing = otherTitles.find((title) => !table.columns.includes(title));
      if (missing) throw refusal(`This ${name} lacks the column ${quote(missing)}`);
      return read(table, findings);
    },
  };
}
