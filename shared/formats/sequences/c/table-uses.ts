// Finds how a C file's code uses its tables: whether it changes them, or only compares them.
import type { Macros } from '../../c/macros';
import { namesRead, WRITE_VERB } from '../../calls/names';
import type { CArray } from './arrays';
import { visitCalls } from './call-sites';
import type { Statement } from './control-flow';
import type { Routine } from './functions';

const NAME = /\b[a-z_]\w*/gi;
const LONGEST_STATEMENT = 1000;
const CELL = String.raw`(?: ?\[[^\]]*\]| ?(?:\.|->) ?\w+)+`;
const CHECKS = /verify|check|compare|cmp|match/i;
const ONLY_LOOKS = /^(ARRAY_SIZE|sizeof)$|print|^(dev|pr|v4l2?)_(err|warn|info|dbg)|log/i;

interface Mention {
  routine: Routine;
  statement: Statement;
}

export class TableUses {
  /** How often each array's name occurs in the C file. */
  private readonly counts = new Map<string, number>();
  private readonly mentions = new Map<string, Mention[]>();
  private readonly declarations = new Map<string, number>();
  private readonly bodies: Map<string | undefined, Statement[]>;

  constructor(
    arrays: CArray[],
    code: string,
    routines: Routine[],
    private readonly macros: Macros,
  ) {
    this.bodies = new Map(routines.map(({ name, statements }) => [name, statements]));
    const { counts, mentions, declarations } = this;
    for (const { name = '' } of arrays) {
      mentions.set(name, []);
      declarations.set(name, (declarations.get(name) ?? 0) + 1);
    }
    for (const [name] of code.matchAll(NAME))
      if (mentions.has(name)) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const routine of routines) {
      for (const statement of routine.statements.filter(
        (each) => each.code.length <= LONGEST_STATEMENT,
      ))
        for (const [name] of statement.code.matchAll(NAME))
          mentions.get(name)?.push({ routine, statement });
    }
  }

  /** Returns the functions that mention the table by name. */
  users(name: string): Set<Routine> {
    return new Set(this.mentions.get(name)?.map(({ routine }) => routine));
  }

  /**
   * True if the table is mentioned outside all statements, as in the initialiser of a list of
   * modes. Code may then reach the table through a pointer.
   */
  isHeld(name: string): boolean {
    const known = (this.mentions.get(name)?.length ?? 0) + (this.declarations.get(name) ?? 0);
    return (this.counts.get(name) ?? 0) > known;
  }

  /** Returns the line of the first statement that may change the array's contents. */
  lineOfChange(array: CArray): number | undefined {
    const { name, text } = array;
    if (name === undefined || /\bconst\b/.test(text)) return undefined;
    const cell = `(?<![\\w.>])${name}${CELL}`;
    const change = new RegExp(
      `${cell} ?(?:[-+*/%|&^]|<<|>>)?=(?!=)|${cell} ?(?:\\+\\+|--)|(?:\\+\\+|--)${cell}|[(,] ?&${name} ?\\[[^\\]]*\\] ?[.[]|\\bmem(?:cpy|set) ?\\(&?${name}\\b`,
    );
    return this.mentionsOf(array).find(({ statement }) => change.test(statement.code))?.statement
      .line;
  }

  /**
   * True if a variable chooses the column, as in `shift[vflip][hflip]`, so none holds addresses.
   */
  isMatrix(array: CArray): boolean {
    const lookUp = new RegExp(String.raw`\b${array.name ?? ''} ?\[[^\]]*\] ?\[ ?[a-z]\w`);
    return (
      !array.isStruct && this.mentionsOf(array).some(({ statement }) => lookUp.test(statement.code))
    );
  }

  /** True if the code reads the table's registers from the chip, and has no way to write them. */
  isOnlyCompared(array: CArray): boolean {
    const { name = '' } = array;
    const uses = this.mentionsOf(array).map(({ statement }) => this.useIn(statement.code, name));
    return uses.includes('reads') && !uses.includes('other') && !this.isHeld(name);
  }

  /** Returns the statements that mention the array. For a local array, only its function counts. */
  private mentionsOf({ name = '', line }: CArray): Mention[] {
    const all = this.mentions.get(name) ?? [];
    const isHome = ({ routine }: Mention): boolean =>
      routine.name !== undefined && routine.line <= line && line <= routine.lastLine;
    return all.some(isHome) ? all.filter(isHome) : all;
  }

  private onlyReads(callee: string): boolean {
    if (!namesRead(callee) && (!CHECKS.test(callee) || WRITE_VERB.test(callee))) return false;
    const body = this.bodies.get(callee);
    // With no body to inspect, trust only a read-like name. A macro such as CHECK may do anything.
    if (!body) return namesRead(callee);
    return !body.some(({ code }) => WRITE_VERB.test(code));
  }

  private useIn(code: string, name: string): 'reads' | 'looks' | 'other' {
    const word = new RegExp(`\\b${name}\\b`);
    const callees: string[] = [];
    visitCalls(code, this.macros, (call) => {
      if (call.args.some(({ text }) => word.test(text))) callees.push(call.name);
      return false;
    });
    const active = callees.filter((callee) => !ONLY_LOOKS.test(callee));
    if (active.length > 0) return active.every((each) => this.onlyReads(each)) ? 'reads' : 'other';
    // Assigning or returning the table makes a copy or a pointer, whose uses are not tracked.
    const isAssigned = new RegExp(`(?:(?<![=!<>])=(?!=)|\\breturn\\b)[^;(]*\\b${name}\\b`).test(
      code,
    );
    return isAssigned ? 'other' : 'looks';
  }
}
