import { refusal } from '../../base/failure';
import { MAX_REGISTERS } from '../../base/limits';
import { count } from '../../base/text';
import { lineCounter } from '../text/pasted-text';
import { separateComments, type Uncommented } from './comments';
import { tokenize } from './tokens';

export interface Define {
  name: string;
  /** Absent unless the macro is called like a function. */
  parameters?: string[];
  body: string;
  line: number;
  lastLine: number;
  /** The column of the name. Drivers indent the bits of a register below it. */
  indent: number;
}

/** Its code has no directives either, and nothing that `#if 0` switches off. */
export interface Source extends Uncommented {
  defines: Define[];
  /** In order, the lines of `#ifdef`, `#include` and the like, whose effect only a build knows. */
  undecided: number[];
}

const DEFINE = /^([ \t]*#[ \t]*define[ \t]+)([a-z_]\w*)(?:\(([^)]{0,1000})\))?/i;
const TAB_WIDTH = 8;

export function checkConstantCount(amount: number): void {
  if (amount > MAX_REGISTERS) {
    throw refusal(`The file defines more than ${count(MAX_REGISTERS, 'name')}`);
  }
}

function columnAfter(text: string): number {
  let column = 0;
  for (const character of text) {
    column += character === '\t' ? TAB_WIDTH - (column % TAB_WIDTH) : 1;
  }
  return column;
}

function endOfDirective(code: string, start: number): number {
  let end = code.indexOf('\n', start);
  while (end !== -1 && isContinued(code, end)) end = code.indexOf('\n', end + 1);
  return end === -1 ? code.length : end;
}

function isContinued(code: string, lineEnd: number): boolean {
  let at = lineEnd - 1;
  while (code[at] === ' ' || code[at] === '\t') at--;
  return code[at] === '\\';
}

function parseDefine(directive: string, line: number, lastLine: number): Define | undefined {
  const match = DEFINE.exec(directive);
  if (!match) return undefined;
  const [head, lead = '', name = '', list] = match;
  const parameters = list === undefined ? list : tokenize(list).filter((token) => token !== ',');
  const body = directive.slice(head.length).trim();
  return { name, parameters, body, line, lastLine, indent: columnAfter(lead) };
}

/** How many conditionals deep the reader is in an `#if 0`, after this directive. */
function deadDepthAfter(directive: string, depth: number): number {
  if (depth === 0) return /^\s*#\s*if\s+0\s*$/i.test(directive) ? 1 : 0;
  if (/^\s*#\s*if/i.test(directive)) return depth + 1;
  if (/^\s*#\s*endif/i.test(directive)) return depth - 1;
  return depth === 1 && /^\s*#\s*el(se|if)/i.test(directive) ? 0 : depth;
}

function isUndecided(directive: string, deadDepth: number): boolean {
  if (deadDepth > 0) return deadDepth === 1 && /^\s*#\s*elif/i.test(directive);
  return /^\s*#\s*(if|el|include)/i.test(directive) && deadDepthAfter(directive, 0) === 0;
}

/** Other conditions depend on a build that is not at hand, so all their branches are kept. */
export function parseSource(text: string): Source {
  const { code, comments } = separateComments(text);
  const lineAt = lineCounter(code);
  const opener = /^[ \t]*#/gm;
  const defines: Define[] = [];
  const undecided: number[] = [];
  const parts: string[] = [];
  let copied = 0;
  let copiedLine = 1;
  let deadDepth = 0;
  for (let match = opener.exec(code); match; match = opener.exec(code)) {
    const end = endOfDirective(code, match.index);
    const directive = code.slice(match.index, end);
    const line = lineAt(match.index);
    const lastLine = lineAt(end);
    if (deadDepth === 0) {
      parts.push(code.slice(copied, match.index));
      copiedLine = line;
      const define = parseDefine(directive, line, lastLine);
      if (define) checkConstantCount(defines.push(define));
    }
    parts.push('\n'.repeat(lastLine - copiedLine));
    if (isUndecided(directive, deadDepth)) undecided.push(line);
    deadDepth = deadDepthAfter(directive, deadDepth);
    copiedLine = lastLine;
    copied = end;
    opener.lastIndex = end;
  }
  if (deadDepth === 0) parts.push(code.slice(copied));
  return { code: parts.join(''), comments, defines, undecided };
}
