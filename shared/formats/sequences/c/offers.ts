// What a C file can offer: its tables, and its functions that write one register a call.
import { refusal } from '../../../base/failure';
import { partitionPoint } from '../../../base/numbers';
import { quote } from '../../../base/text';
import { Unreadable } from '../../c/cells';
import type { Define } from '../../c/directives';
import { addEnumerators } from '../../c/enumerators';
import { groups } from '../../c/groups';
import { Macros } from '../../c/macros';
import { isWithin, type LineSpan, type Source } from '../../c/source';
import { meaningsOfParameters } from '../../calls/arguments';
import type { Routine } from '../../calls/call';
import { RoutineReader, sectionsOfOutcomes, type Program } from '../../calls/routines';
import type { Findings } from '../../reading/findings';
import { NOT_A_TABLE } from '../../reading/format';
import type { Line } from '../../reading/lines';
import type { Section } from '../../reading/sections';
import { lineCounter } from '../../text/pasted-text';
import { findArrays, innerArrays, type CArray } from './arrays';
import { findStructs, layoutOf } from './columns';
import { findFunctions } from './functions';
import { findLoops } from './loops';
import { meaningOfName } from './markers';
import { layoutOfPlain } from './plain-arrays';
import { TableReader, type CFile } from './table';

const ENUM = /\benum\b[\w\s]{0,80}\{[^{}]*\}/g;
/** The function that Regscope writes to play tables, delays and masked writes in order. */
const OWN_PROGRAM = /(?<=_regs)_apply$/i;

const ROWS_IN_MACRO = /^[\s\\{]{0,200}\{\s{0,8}0x\w{1,8}\s{0,8},/i;
const FEWEST_WRITES = 4;
const MOSTLY = 4;

export interface Offer extends LineSpan, Line {
  section: Section;
  /** A minor function, such as one that sets a gain, is offered only where there is nothing else. */
  kind: 'table' | 'function' | 'minor';
}

type Origin = Line & { name?: string };

/** The first line in the span whose directive only a build could decide. */
function undecidedIn({ undecided }: Source, { line, lastLine }: LineSpan): number | undefined {
  const first = undecided[partitionPoint(undecided.length, (index) => undecided[index]! >= line)];
  return first !== undefined && first <= lastLine ? first : undefined;
}

function fileOf(source: Source, defines: Define[], findings: Findings): CFile {
  const macros = new Macros(defines);
  const lineAt = lineCounter(source.code);
  for (const { 0: text, index } of source.code.matchAll(ENUM)) {
    if (undecidedIn(source, { line: lineAt(index), lastLine: lineAt(index + text.length) }))
      continue;
    for (const group of groups(text)) if (group.name === 'enum') addEnumerators(group, macros);
  }
  const markers = new Map<bigint, string>();
  for (const { name } of defines.filter((define) => meaningOfName(define.name)))
    markers.set(macros.evaluate([name])?.value ?? -1n, name);
  return {
    macros,
    markers,
    loops: findLoops(source.code, macros),
    comments: source.comments,
    findings,
  };
}

/** A table that cannot be read whole is listed, and never offered. */
export class Offers {
  list: Offer[] = [];
  /** Something that might be a table could not be read. */
  hasDoubt = false;
  /** The first array that is plainly no table, or else function that is no sequence. */
  private nearestMiss?: Origin & { reason: string };
  private readonly compiled: CFile;
  private spare?: CFile;
  private readonly structs: Map<string, string>;
  private readonly unreadable = new Map<string, string>();

  constructor(
    private readonly source: Source,
    private readonly findings: Findings,
  ) {
    this.compiled = fileOf(source, source.defines, findings);
    this.structs = findStructs(source.code);
    const arrays = findArrays(source.code, findings, (origin, reason) =>
      this.reject(origin, reason),
    );
    for (const array of this.withoutReplaced(arrays)) this.addArray(array);
    this.addFunctions();
    const major = this.list.filter(({ kind }) => kind !== 'minor');
    if (major.length > 0) this.list = major;
    const other = this.macroWithRows() ?? this.nearestMiss;
    if (other && this.list.length === 0 && !this.hasDoubt) findings.note(other, other.reason);
  }

  /** Naming a table that could not be read gets its reason, not a list of the others. */
  checkAnswer(): void {
    const { table } = this.findings.answers;
    const reason = table === undefined ? undefined : this.unreadable.get(table);
    if (reason === undefined || this.list.some(({ section }) => section.name === table)) return;
    throw refusal(`${quote(table!)} cannot be read: ${reason}`);
  }

  /** Qualcomm's headers keep their tables so, and the structure stands in another file. */
  private macroWithRows(): (Origin & { reason: string }) | undefined {
    const macro = this.source.defines.find(({ body }) => ROWS_IN_MACRO.test(body));
    const reason = 'its rows are in a macro, so nothing shows their columns';
    return macro && { line: macro.line, text: `#define ${macro.name}`, reason };
  }

  /** In a branch that is not compiled, a name that has several values has none. */
  private fileAt(line: number): CFile {
    const { source, findings } = this;
    if (!isWithin(source.spares, line)) return this.compiled;
    return (this.spare ??= fileOf(source, source.allDefines, findings));
  }

  private withoutReplaced<T extends Origin>(all: T[]): T[] {
    const isSpare = ({ line }: T): boolean => isWithin(this.source.spares, line);
    const compiled = new Set(all.filter((each) => !isSpare(each)).map(({ name }) => name));
    return all.filter((each) => !isSpare(each) || !compiled.has(each.name));
  }

  private addArray(array: CArray): void {
    const layout = array.isStruct ? layoutOf(array, this.structs) : layoutOfPlain(array);
    if (typeof layout === 'string') return this.reject(array, layout);
    if (array.isStruct && array.dimensions.includes('][')) {
      const inner = innerArrays(array, this.findings);
      if (!inner) this.reject(array, 'it is not an array of tables');
      return inner?.forEach((table) => this.addArray(table));
    }
    const reader = new TableReader(array, layout, this.fileAt(array.line));
    try {
      if (this.isDecided(array)) this.add(array, 'table', reader.read());
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.reject(array, `on ${this.findings.source.nameOf(reader.line)}, ${error.message}`);
    }
  }

  private isDecided(origin: Origin & LineSpan): boolean {
    const line = undecidedIn(this.source, origin);
    if (line)
      this.reject(
        origin,
        `its rows depend on the directive on ${this.findings.source.nameOf(line)}`,
      );
    return !line;
  }

  private add(
    { line, lastLine, text }: Line & LineSpan,
    kind: Offer['kind'],
    section: Section,
  ): void {
    this.findings.checkSections(this.list.push({ line, lastLine, text, kind, section }));
  }

  private addFunctions(): void {
    const { routines: all, parameters } = findFunctions(this.source.code);
    this.findings.checkSections(all.length);
    const routines = this.withoutReplaced(all);
    const tables = this.list.map(({ section }) => [section.name ?? '', section] as const);
    const doubtful = [...this.unreadable].filter(([, reason]) => !reason.startsWith(NOT_A_TABLE));
    const program: Program = {
      findings: this.findings,
      routines: new Map(routines.map((routine) => [routine.name ?? '', routine])),
      tables: new Map<string, Section | string>([...doubtful, ...tables]),
      declared: new Map(
        [...parameters].map(([name, names]) => [name, meaningsOfParameters(names)]),
      ),
      macrosAt: ({ line }) => this.fileAt(line).macros,
    };
    for (const routine of routines)
      this.addFunction(routine, new RoutineReader(program).read(routine));
  }

  /** One that mostly writes what is known only when it runs is no sequence. */
  private addFunction(routine: Routine, { outcomes, ownWrites, played }: RoutineReader): void {
    const name = routine.name?.replace(OWN_PROGRAM, '');
    const isOwn = name !== routine.name;
    const lost = outcomes.filter(({ step }) => typeof step === 'string');
    const understood = outcomes.length - lost.length;
    if (lost.length > 0 && (isOwn || lost.length >= understood)) {
      const { source, step } = lost[0]!;
      const reason = `on ${this.findings.source.nameOf(source.line)}, ${step as string}`;
      if (isOwn || (name === undefined && this.list.length === 0))
        this.reject({ ...source, name }, reason);
      else if (name !== undefined) {
        this.unreadable.set(name, reason);
        this.nearestMiss ??= { ...source, reason: step as string };
      }
      return;
    }
    const isNamed = name !== undefined && this.findings.answers.table?.split(':')[0] === name;
    if ((!isOwn && !isNamed && ownWrites === 0) || (name !== undefined && !this.isDecided(routine)))
      return;
    // The tables that Regscope's own function writes are only parts of its sequence.
    if (isOwn) this.list = this.list.filter(({ section }) => !played.has(section.name ?? ''));
    const isMinor =
      !isOwn && !isNamed && (ownWrites < FEWEST_WRITES || lost.length * MOSTLY > understood);
    for (const section of sectionsOfOutcomes(name, outcomes, this.findings))
      this.add(routine, isOwn ? 'table' : isMinor ? 'minor' : 'function', section);
  }

  private reject(origin: Origin, reason: string): void {
    if (origin.name !== undefined) this.unreadable.set(origin.name, reason);
    if (reason.startsWith(NOT_A_TABLE)) {
      this.nearestMiss ??= { ...origin, reason };
      return;
    }
    this.hasDoubt = true;
    this.findings.countUnusable();
    this.findings.note(origin, reason);
  }
}
