import { quote } from '../../../base/text';
import type { Step } from '../../../model/sequence-step';
import { stepFault } from '../../../model/step-fault';
import type { Line } from '../../reading/lines';
import { Section } from '../../reading/sections';
import { lineCounter } from '../../text/pasted-text';
import { addressOf, evaluateAs, Unreadable } from './cells';
import { itemsOf } from './items';
import type { CFile } from './table';

/** The function that Regscope writes to play tables, delays and masked writes in order. */
export interface Program extends Line {
  name: string;
  body: string;
  lastLine: number;
}

export const PROGRAM_HEAD = /_regs_apply\s?\([^()]{0,80}\)\s{0,8}\{/i;

const LONGEST_STATEMENT = 1000;
const HOUSEKEEPING = /^(|int ret( = 0)?|if ?\(ret\) return ret|return (ret|0))$/i;
const CALL = /^(?:ret = )?(\w+) ?\((.*)\)$/i;

export function* findPrograms(code: string): Generator<Program> {
  const lineAt = lineCounter(code);
  for (const match of code.matchAll(new RegExp(`${PROGRAM_HEAD.source}([^{}]*)\\}`, 'gi'))) {
    const stem = code
      .slice(Math.max(match.index - 100, 0), match.index)
      .split(/\W/)
      .at(-1)!;
    const name = stem + match[0].slice(0, '_regs'.length);
    const body = match[1]!;
    const end = match.index + match[0].length - 1;
    yield {
      name,
      text: `${name}_apply`,
      body,
      line: lineAt(end - body.length),
      lastLine: lineAt(end),
    };
  }
}

function callSteps(
  name: string,
  args: string[],
  tables: Map<string, Section>,
  { macros }: CFile,
): Step[] | undefined {
  const number = (index: number): bigint => evaluateAs(args[index] ?? '', undefined, macros);
  if (/^fsleep$|_sleep_us$/i.test(name)) return [{ kind: 'delay', ms: Number(number(0)) / 1000 }];
  if (/^msleep$/i.test(name)) return [{ kind: 'delay', ms: Number(number(0)) }];
  if (/_update_bits$/i.test(name)) {
    const place = addressOf(args[1] ?? '', macros);
    const size = place.size ?? Number(number(4));
    return [
      { kind: 'value', ...place, ...(size > 0 && { size }), mask: number(2), value: number(3) },
    ];
  }
  const table = /^cci_multi_reg_write$|_write_table$/i.test(name) && tables.get(args[1] ?? '');
  if (!table) return undefined;
  const isWhole = args[2]?.toLowerCase() === `array_size(${args[1]!.toLowerCase()})`;
  const steps = table.entries.map(({ step }) => step);
  return isWhole || number(2) === BigInt(steps.length) ? steps : undefined;
}

/** The steps of the function, and the names of the tables that it writes. */
export function readProgram(
  program: Program,
  tables: Map<string, Section>,
  file: CFile,
): { section: Section; parts: string[] } {
  const section = new Section(program.name, file.findings);
  const parts: string[] = [];
  for (const statement of program.body.split(';')) {
    const text = statement
      .slice(0, LONGEST_STATEMENT)
      .replace(/[\s\\]+/g, ' ')
      .trim();
    const isWhole = statement.length <= LONGEST_STATEMENT;
    if (isWhole && HOUSEKEEPING.test(text)) continue;
    const [, name = '', list = ''] = CALL.exec(text) ?? [];
    const args = Array.from(itemsOf(list), (item) => item.text);
    const steps = isWhole ? callSteps(name, args, tables, file) : undefined;
    if (!steps) throw new Unreadable(`${quote(text)} was not understood`);
    const table = tables.get(args[1] ?? '');
    if (table) parts.push(args[1]!);
    for (const step of steps) {
      const fault = stepFault(step);
      if (fault !== undefined) throw new Unreadable(fault);
      file.findings.checkSteps(section.entries.push({ line: program.line, text, step }));
    }
  }
  return { section, parts };
}
