import { refusal } from '../../../base/failure';
import { partitionPoint } from '../../../base/numbers';
import { quote } from '../../../base/text';
import type { StepList } from '../../../model/sequence-step';
import { addEnumerators } from '../../c/enumerators';
import { groups } from '../../c/groups';
import { Macros } from '../../c/macros';
import { parseSource, type Source } from '../../c/source';
import type { Findings } from '../../reading/findings';
import type { Format } from '../../reading/format';
import type { Line } from '../../reading/lines';
import { readSequence, type Section } from '../../reading/sections';
import { lineCounter } from '../../text/pasted-text';
import { BARE_ROW, findArrays, innerArrays, type CArray } from './arrays';
import { Unreadable } from './cells';
import { findStructs, layoutOf } from './columns';
import { findLoops } from './loops';
import { findPrograms, PROGRAM_HEAD, readProgram } from './program';
import { TableReader, type CFile } from './table';

const SIGN =
  /\][ \t]{0,8}(?:__\w{1,40}[ \t]{0,8})?=\s{0,40}\{|^[ \t]{0,8}#[ \t]{0,8}include[ \t]{0,8}["<]/im;
const ENUM = /\benum\b[\w\s]{0,80}\{[^{}]*\}/g;

/** The first line in the span whose directive only a build could decide. */
function undecidedIn({ undecided }: Source, first: number, last: number): number | undefined {
  const line = undecided[partitionPoint(undecided.length, (index) => undecided[index]! >= first)];
  return line !== undefined && line <= last ? line : undefined;
}

function macrosOf(source: Source): Macros {
  const macros = new Macros(source.defines);
  const lineAt = lineCounter(source.code);
  for (const { 0: text, index } of source.code.matchAll(ENUM)) {
    if (undecidedIn(source, lineAt(index), lineAt(index + text.length))) continue;
    for (const group of groups(text)) {
      if (group.name === 'enum') addEnumerators(group, macros);
    }
  }
  return macros;
}

/** The tables of one file. One that cannot be read whole is listed, and never offered. */
class Tables {
  readonly sections: Section[] = [];
  private readonly file: CFile;
  private readonly structs: Map<string, string>;
  private readonly unreadable = new Map<string, string>();

  constructor(
    private readonly source: Source,
    private readonly findings: Findings,
  ) {
    const macros = macrosOf(source);
    this.file = {
      macros,
      loops: findLoops(source.code, macros),
      comments: source.comments,
      findings,
    };
    this.structs = findStructs(source.code);
  }

  addArray(array: CArray): void {
    const layout = layoutOf(array, this.structs);
    if (typeof layout === 'string') return this.reject(array, layout);
    if (array.isStruct && array.dimensions.includes('][')) {
      const inner = innerArrays(array, this.findings);
      if (!inner) this.reject(array, 'it is not an array of tables');
      return inner?.forEach((table) => this.addArray(table));
    }
    const reader = new TableReader(array, layout, this.file);
    this.add(
      array,
      () => reader.read(),
      () => reader.line,
    );
  }

  /** The tables that a function writes are only parts of its sequence. */
  addPrograms(): Section[] {
    const byName = new Map(this.sections.map((section) => [section.name ?? '', section]));
    const parts = new Set<string | undefined>();
    let programs = 0;
    for (const program of findPrograms(this.source.code)) {
      this.findings.checkSections(++programs);
      this.add(
        program,
        () => {
          const found = readProgram(program, byName, this.file);
          for (const part of found.parts) parts.add(part);
          return found.section;
        },
        () => program.line,
      );
    }
    return this.sections.filter(({ name }) => !parts.has(name));
  }

  /** Naming a table that could not be read gets its reason, not a list of the others. */
  checkAnswer(): void {
    const { table } = this.findings.answers;
    const reason = table === undefined ? undefined : this.unreadable.get(table);
    if (reason === undefined || this.sections.some(({ name }) => name === table)) return;
    throw refusal(`${quote(table!)} cannot be read: ${reason}`);
  }

  private add(
    origin: Line & { name?: string; lastLine: number },
    read: () => Section,
    lineRead: () => number,
  ): void {
    const directive = undecidedIn(this.source, origin.line, origin.lastLine);
    if (directive)
      return this.reject(origin, `its rows depend on the directive on line ${directive}`);
    try {
      this.findings.checkSections(this.sections.push(read()));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.reject(origin, `on line ${lineRead()}, ${error.message}`);
    }
  }

  private reject(origin: Line & { name?: string }, reason: string): void {
    this.findings.ignore(origin, reason);
    if (origin.name !== undefined) this.unreadable.set(origin.name, reason);
  }
}

function read(text: string, findings: Findings): StepList | undefined {
  const source = parseSource(text);
  const tables = new Tables(source, findings);
  for (const array of findArrays(source.code, findings)) tables.addArray(array);
  const sections = tables.addPrograms();
  tables.checkAnswer();
  return readSequence(sections, 'Which table?', findings);
}

export const C_TABLES: Format = {
  name: 'C tables',
  matches: (text) => SIGN.test(text) || BARE_ROW.test(text) || PROGRAM_HEAD.test(text),
  read,
};
