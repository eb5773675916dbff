// Offers both parts of a paste that holds an init list and a dump.
import { attempt } from '../base/failure';
import { fingerprint } from '../base/fingerprint';
import { count } from '../base/text';
import type { StepList } from '../model/sequence-step';
import { splitOffDump } from './dumps/dump-lines';
import { PAIR_LIST } from './dumps/read-list';
import type { Answers, Imported, Question } from './reading/imported';
import { C_TABLES } from './sequences/c/read-c';
import { PYTHON_SCRIPT } from './sequences/python/read-python';
import { SHELL_SCRIPT } from './sequences/shell/read-shell';

const DUMP = 'dump';
const LIST = 'list';
const FEWEST_VALUES = 3;
/** Only code is sure to be apart from a dump. A vendor's file may mix lines of several shapes. */
const CODE = [C_TABLES, PYTHON_SCRIPT, SHELL_SCRIPT].map(({ name }) => name);

type Read = (text: string, answers: Answers) => Imported;

function listIn({ content }: Imported): StepList | undefined {
  return content?.kind === 'snapshot' ? undefined : content;
}

function tableQuestion({ questions }: Imported): Question | undefined {
  return questions.find(({ about }) => about === 'table');
}

/**
 * Reads the chosen part of a text that has both a list and a dump. Returns undefined for any other
 * text. The default is the part that reading the text as a whole gives, if it gives one.
 */
export function readListOrDump(text: string, answers: Answers, read: Read): Imported | undefined {
  const halves = splitOffDump(text);
  if (!halves) return undefined;
  const unasked = (part: string): Imported | undefined => {
    const result = attempt(() => read(part, { ...answers, table: undefined }));
    return result.ok && !result.value.refusal ? result.value : undefined;
  };
  const list = unasked(halves.rest);
  const isPlainList =
    halves.hasGrid &&
    list?.format === PAIR_LIST.name &&
    (listIn(list)?.steps.length ?? 0) >= FEWEST_VALUES;
  const dump =
    list && (CODE.includes(list.format) || isPlainList) ? unasked(halves.dump) : undefined;
  const dumped = dump && listIn(dump);
  if (!list || dumped?.kind !== 'dump' || dumped.steps.length < FEWEST_VALUES) return undefined;

  const tables = tableQuestion(list);
  const listName = String(tables?.answer ?? listIn(list)?.name ?? LIST);
  const choices = [
    ...(tables?.choices ?? [{ value: listName, label: `${listName}: what is written` }]),
    { value: DUMP, label: `${DUMP}: ${count(dumped.steps.length, 'register')} as read` },
  ];
  const whole = unasked(text);
  const isWhole = (part: Imported): boolean =>
    !!whole &&
    !!listIn(part) &&
    fingerprint(listIn(part)!.steps) === fingerprint(listIn(whole)?.steps);
  const answer = answers.table ?? (isWhole(dump!) ? DUMP : isWhole(list) ? listName : undefined);
  const question: Question = {
    about: 'table',
    text: 'The text has a list and a dump. Which one?',
    choices,
    answer,
  };
  if (answer === undefined) return { format: 'list and dump', questions: [question], ignored: [] };

  const chosen = answer === DUMP ? dump! : answer === listName ? list : read(halves.rest, answers);
  const other = answer === DUMP ? String(choices[0]!.value) : DUMP;
  const note = {
    line: 0,
    text: `the ${answer === DUMP ? 'list' : DUMP}`,
    reason: 'the text has both a list and a dump, and one is read at a time',
    fix: 'chooseTable' as const,
    suggestion: other,
  };
  return {
    ...chosen,
    questions: [question, ...chosen.questions.filter(({ about }) => about !== 'table')],
    ignored: answers.table === undefined ? [note, ...chosen.ignored] : chosen.ignored,
  };
}
