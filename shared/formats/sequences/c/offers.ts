// Lists what the user can import from a C file: its register tables, and its functions that write
// registers through calls.
import { refusal } from '../../../base/failure';
import { quote } from '../../../base/text';
import { Unreadable } from '../../c/cells';
import { parseFunctions } from '../../interpreter/parse-functions';
import type { CFunction } from '../../interpreter/syntax';
import { isWithin, type LineSpan, type Source } from '../../c/source';
import type { Findings } from '../../reading/findings';
import { NOT_A_TABLE, ONLY_COMPARED } from '../../reading/format';
import type { Line } from '../../reading/lines';
import { Section } from '../../reading/sections';
import { findArrays, innerArrays, type CArray } from './arrays';
import { fileOf, undecidedIn } from './c-file';
import { findStructs, layoutOf } from './columns';
import { choicesAround, functionsAround, isOwnProgram } from './function-offers';
import { nameOfReading, offersOf, otherWriters } from './function-offers';
import { Reading } from './function-readings';
import { findFunctions, type Functions } from './functions';
import { helperOf } from './helpers';
import type { Offer } from './offer';
import { packedWords, playWords } from './packed-words';
import { layoutOfPlain } from './plain-arrays';
import { RoutineReader, type Program } from './routines';
import { TableReader, type CFile } from './table';
import { TableUses } from './table-uses';

const ROWS_IN_MACRO = /^[\s\\{]{0,200}\{\s{0,8}0x\w{1,8}\s{0,8},/i;
/**
 * If a function has more than this many times the writes of the file's only table, that table is
 * not chosen by default.
 */
const MUCH_LONGER = 4;
const MOST_PACKED_ARRAYS = 100;

type Origin = Line & { name?: string };

/**
 * The tables and functions of a C file that the user can choose from. A table that cannot be read
 * completely is reported, but never offered.
 */
export class Offers {
  list: Offer[] = [];
  /**
   * True if the user must be asked to choose, for example because a possible table is unreadable.
   */
  hasDoubt = false;
  /** The default choice, which is read unless the user names another. */
  usual?: Offer;
  /** The first C array or function rejected as a register table. Explains an empty import. */
  nearestMiss?: Origin & { reason: string };
  readonly readings: Reading[];
  readonly compiled: CFile;
  private spare?: CFile;
  private packedArrays = 0;
  private runnable?: CFunction[];
  private readonly structs: Map<string, string>;
  private readonly uses: TableUses;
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
    const functions = findFunctions(source.code);
    findings.checkSections(functions.routines.length);
    this.uses = new TableUses(arrays, source.code, functions.routines, this.compiled.macros);
    for (const array of this.withoutReplaced(arrays)) this.addArray(array);
    this.readings = this.readFunctions(functions);
    this.addFunctions(this.readings.filter((reading) => this.isUsable(reading)));
    this.nearestMiss = this.macroWithRows() ?? this.nearestMiss;
  }

  /** If the user named a table that could not be read, throws a refusal with the reason. */
  checkAnswer(): void {
    const { table } = this.findings.answers;
    const reason = table === undefined ? undefined : this.unreadable.get(table);
    if (reason === undefined || this.list.some(({ section }) => section.name === table)) return;
    throw refusal(`${quote(table!)} cannot be read: ${reason}`);
  }

  /**
   * Finds a macro whose body is table rows. Qualcomm's headers store tables in this way, with the
   * row struct in another file.
   */
  private macroWithRows(): (Origin & { reason: string }) | undefined {
    const macro = this.source.defines.find(({ body }) => ROWS_IN_MACRO.test(body));
    const reason = 'its rows are in a macro, so nothing shows their columns';
    return macro && { line: macro.line, text: `#define ${macro.name}`, reason };
  }

  /**
   * Returns the macros and table end or delay markers that apply at a line. In an `#if` branch that
   * is not compiled, those of all branches apply, and a macro with conflicting values has none.
   */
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
    if (this.uses.isMatrix(array)) return this.reject(array, NOT_A_TABLE);
    const layout = array.isStruct ? layoutOf(array, this.structs) : layoutOfPlain(array);
    if (typeof layout === 'string')
      return this.addPacked(array) ? undefined : this.reject(array, layout);
    if (array.isStruct && array.dimensions.includes('][')) {
      const inner = innerArrays(array, this.findings);
      if (!inner) this.reject(array, 'it is not an array of tables');
      return inner?.forEach((table) => this.addArray(table));
    }
    const reader = new TableReader(array, layout, this.fileAt(array.line));
    try {
      if (this.isDecided(array)) this.addTable(array, reader.read());
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.reject(array, `on ${this.findings.source.nameOf(reader.line)}, ${error.message}`);
    }
  }

  /** Adds or rejects an array of packed words. Returns false if no function plays the array. */
  private addPacked(array: CArray): boolean {
    const { source, findings } = this;
    const { macros } = this.fileAt(array.line);
    const words = array.name === undefined ? undefined : packedWords(array, macros);
    if (!words || ++this.packedArrays > MOST_PACKED_ARRAYS) return false;
    try {
      const steps = playWords(
        array,
        words,
        source.code,
        (this.runnable ??= parseFunctions(source.code, macros)),
      );
      if (!steps) return false;
      const section = new Section(array.name, findings);
      for (const step of steps) section.add(array, step);
      if (this.isDecided(array)) this.addTable(array, section);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.reject(array, error.message);
    }
    return true;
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

  private addTable(array: CArray, section: Section): void {
    const { name = '', line, lastLine, text } = array;
    const changedOn = this.uses.lineOfChange(array);
    if (changedOn !== undefined) {
      this.reject(array, `the code changes it on ${this.findings.source.nameOf(changedOn)}`);
    } else if (this.uses.isOnlyCompared(array)) {
      this.unreadable.set(name, ONLY_COMPARED);
      this.findings.note(array, ONLY_COMPARED);
    } else {
      this.findings.checkSections(this.list.push({ line, lastLine, text, kind: 'table', section }));
    }
  }

  private readFunctions({ routines: all, parameters }: Functions): Reading[] {
    const routines = this.withoutReplaced(all);
    const byName = new Map(routines.map((routine) => [routine.name ?? '', routine]));
    const tables = this.list.map(({ section }) => [section.name ?? '', section] as const);
    const doubtful = [...this.unreadable].filter(
      ([, reason]) => !reason.startsWith(NOT_A_TABLE) && reason !== ONLY_COMPARED,
    );
    const { macros } = this.compiled;
    const program: Program = {
      findings: this.findings,
      routines: byName,
      tables: new Map<string, Section | string>([...doubtful, ...tables]),
      helpers: new Map(
        Array.from(parameters, ([name, list]) => [name, helperOf(list, byName.get(name), macros)]),
      ),
      macrosAt: (line) => this.fileAt(line).macros,
    };
    return routines.map(
      (routine) => new Reading(routine, new RoutineReader(program).read(routine)),
    );
  }

  /** Whether enough of a C function was parsed for the user to import it. If not, records why. */
  private isUsable(reading: Reading): boolean {
    const name = nameOfReading(reading);
    const [lost] = reading.lost;
    if (!lost || (reading.isSequence && !isOwnProgram(reading))) return true;
    const { source, step } = lost;
    const reason = `on ${this.findings.source.nameOf(source.line)}, ${step as string}`;
    if (isOwnProgram(reading) || (name === undefined && this.list.length === 0)) {
      this.reject({ ...source, name }, reason);
    } else if (name !== undefined) {
      this.unreadable.set(name, reason);
      this.nearestMiss ??= { ...source, reason: step as string };
    }
    return false;
  }

  private offer(readings: Reading[], kind: Offer['kind'] = 'function'): void {
    const offered = new Set(this.list.map(({ reading }) => reading));
    for (const reading of readings.filter((each) => !offered.has(each))) {
      if (reading.routine.name !== undefined && !this.isDecided(reading.routine)) continue;
      this.findings.checkSections(this.list.push(...offersOf(reading, kind, this.findings)));
    }
  }

  private addFunctions(usable: Reading[]): void {
    // In C that Regscope exported, the tables are only parts of the apply function's sequence, so
    // offer the function in their place.
    const own = usable.filter(isOwnProgram);
    const played = new Set(own.flatMap(({ reader }) => reader.outcomes.map(({ table }) => table)));
    this.list = this.list.filter(({ section }) => !played.has(section.name ?? ''));
    this.offer(own, 'table');
    this.offer(usable.filter(({ isMajor }) => isMajor));
    if (this.list.length === 0) this.offer(usable.filter(({ reader }) => reader.ownWrites > 0));
    this.settleUsual(usable);
    const named = this.findings.answers.table?.split(':')[0];
    if (named !== undefined) this.offer(usable.filter(({ routine }) => routine.name === named));
  }

  /**
   * Picks the default choice: the file's only table or function. There is no default if another
   * function wraps it with further writes.
   */
  private settleUsual(usable: Reading[]): void {
    const { source } = this.findings;
    const writing = this.list.filter(({ section }) => section.writes > 0);
    const tables = writing.filter(
      ({ kind, line }) => kind === 'table' && !source.placeOf(line).file,
    );
    const [table] = tables;
    const isLongest = writing.every(
      ({ kind, section }) =>
        kind === 'table' || section.writes <= (table?.section.writes ?? 0) * MUCH_LONGER,
    );
    const likely =
      writing.length === 1 ? writing[0] : tables.length === 1 && isLongest ? table : undefined;
    if (!likely) return;
    const around = functionsAround(likely, this.readings, this.uses);
    this.offer(choicesAround(around, usable));
    const unreadable = around.find((reading) => !usable.includes(reading));
    if (unreadable)
      this.findings.note(unreadable.routine, 'it writes more registers, but cannot be read whole');
    // A function with only a few writes is seldom what the user wants from a driver.
    const isMinor = likely.kind === 'function' && !likely.reading!.isMajor;
    this.hasDoubt ||=
      around.length > 0 || (isMinor && otherWriters(this.readings, [likely]).length > 0);
    if (!this.hasDoubt) this.usual = likely;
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
