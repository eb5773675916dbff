// A driver's source files, parsed once for everything that is learnt from them.
import { refusal } from '../../base/failure';
import { printable } from '../../base/text';
import { parseFunctions } from '../../formats/interpreter/parse-functions';
import type { CFunction } from '../../formats/interpreter/syntax';
import { WithIncludes, type Beside } from '../../formats/c/includes';
import type { Macros } from '../../formats/c/macros';
import { parseSource, type Source } from '../../formats/c/source';
import { Findings } from '../../formats/reading/findings';
import { asAddedFile } from '../../formats/reading/patches';
import { fileOf } from '../../formats/sequences/c/c-file';
import { cleanPastedText } from '../../formats/text/pasted-text';
import { checkSize } from '../../formats/text/size-check';

export interface SourceFile {
  /** The file's name without its folder. */
  name: string;
  text: string;
  /** Reads a header that the file includes. */
  beside?: Beside;
}

/** The line of source that a fact comes from. */
export interface Evidence {
  file: string;
  line: number;
  text: string;
}

const LONGEST_EVIDENCE = 120;
/** The largest sensor driver in Linux has 150 functions. Each is run a few times. */
const MAX_FUNCTIONS = 2000;

/** Joins the files as the compiler would see them. A header that no other file includes goes first. */
function joined(files: readonly SourceFile[]): WithIncludes {
  const isIncluded = ({ name }: SourceFile): boolean =>
    files.some(({ text }) => text.includes(`#include "${name}"`));
  const isHeader = ({ name }: SourceFile): number => Number(/\.h$/i.test(name));
  const roots = files.filter((file) => !isIncluded(file)).sort((a, b) => isHeader(b) - isHeader(a));
  const root = roots.map(({ name }) => `#include "${name}"`).join('\n');
  return new WithIncludes(root, (path) => {
    const given = files.find(({ name }) => name === path);
    if (given) return asAddedFile(cleanPastedText(given.text));
    return files.reduce<string | undefined>((text, file) => text ?? file.beside?.(path), undefined);
  });
}

export class Driver {
  /** The files as one text, with their headers included. All line numbers refer to it. */
  readonly text: string;
  readonly source: Source;
  readonly macros: Macros;
  readonly functions: Map<string, CFunction>;
  readonly findings: Findings;
  private readonly lines: string[];

  constructor(
    readonly files: readonly SourceFile[],
    defines?: string[],
  ) {
    for (const { text } of files) checkSize(text);
    this.findings = new Findings({ defines }, {}, joined(files));
    this.text = this.findings.source.text;
    this.lines = this.text.split('\n');
    this.source = parseSource(this.text, defines);
    this.macros = fileOf(this.source, this.source.defines, this.findings).macros;
    const functions = parseFunctions(this.source.code, this.macros);
    if (functions.length > MAX_FUNCTIONS)
      throw refusal(`The source has more than ${MAX_FUNCTIONS} functions`, 'Give one driver.');
    this.functions = new Map(functions.map((each) => [each.name, each]));
  }

  lineText(line: number): string {
    return this.lines[line - 1] ?? '';
  }

  /** Returns the number of the first line that contains `text`. */
  lineWith(text: string): number | undefined {
    return this.lines.findIndex((each) => each.toLowerCase().includes(text)) + 1 || undefined;
  }

  functionAt(line: number): CFunction | undefined {
    return [...this.functions.values()].find((each) => each.line <= line && line <= each.lastLine);
  }

  evidence(line: number): Evidence {
    const { file = '', line: own } = this.findings.source.placeOf(line);
    const text = this.lineText(line).slice(0, 1000).replace(/\s+/g, ' ').trim();
    return { file, line: own, text: printable(text.slice(0, LONGEST_EVIDENCE)) };
  }
}
