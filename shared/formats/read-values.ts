import { refusal, type FailureError } from '../base/failure';
import { MAX_FILE_BYTES } from '../base/limits';
import { quote } from '../base/text';
import { CSV } from './dumps/read-csv';
import { I2CDUMP_OUTPUT, V4L2_DBG_OUTPUT } from './dumps/read-grid';
import { PAIR_LIST, REGMAP_DUMP } from './dumps/read-list';
import { Findings } from './reading/findings';
import { NOT_A_TABLE, NOT_UNDERSTOOD, type Format } from './reading/format';
import type { Answers, Imported } from './reading/imported';
import { withoutColours, withoutQuoting, withoutTimestamps } from './reading/lines';
import { countLostSteps } from './reading/lost-steps';
import { C_TABLES } from './sequences/c/read-c';
import { SHELL_SCRIPT } from './sequences/shell/read-shell';
import { PRESETS } from './sequences/vendor/read-presets';
import { ADI_SCRIPT, OMNIVISION_SETTINGS } from './sequences/vendor/read-vendor-script';
import { SNAPSHOT } from './snapshot/as-values';
import type { IgnoredLine } from './text/ignored-line';
import { cleanPastedText } from './text/pasted-text';

/** The first that matches reads the text, so those with the surest signs come first. */
const FORMATS: Format[] = [
  SNAPSHOT,
  C_TABLES,
  V4L2_DBG_OUTPUT,
  I2CDUMP_OUTPUT,
  SHELL_SCRIPT,
  PRESETS,
  CSV,
  ADI_SCRIPT,
  REGMAP_DUMP,
  OMNIVISION_SETTINGS,
  PAIR_LIST,
];

const KNOWN_FORMATS =
  'Regscope reads snapshots, the output of v4l2-dbg, i2cdump and regmap, lists and CSV files of addresses and values, C tables, vendor settings and shell scripts.';

function nothingUsable(format: Format, ignored: IgnoredLine[]): FailureError {
  const cause = `The text has no usable values (read as ${format.name})`;
  const isVague = (reason: string): boolean =>
    reason === NOT_UNDERSTOOD || reason.startsWith(NOT_A_TABLE);
  const telling = ignored.find(({ reason }) => !isVague(reason)) ?? ignored[0];
  if (!telling) return refusal(cause);
  return refusal(`${cause}. Line ${telling.line}, ${quote(telling.text)}: ${telling.reason}`);
}

/**
 * Reads a dump, a sequence or a snapshot, which is told by the content. `answers` are the user's
 * and must fit. `hints` come from the target chip, and count only where they match a choice.
 */
export function readValues(text: string, answers: Answers = {}, hints: Answers = {}): Imported {
  if (text.length > MAX_FILE_BYTES) {
    throw refusal(`The text is larger than ${MAX_FILE_BYTES / 2 ** 20} MB`, 'Split it.');
  }
  const plain = withoutTimestamps(withoutQuoting(cleanPastedText(withoutColours(text))));
  if (plain.trim() === '') throw refusal('The file is empty');
  const format = FORMATS.find(({ matches }) => matches(plain));
  if (!format) throw refusal('The text has no register values in a known format', KNOWN_FORMATS);

  const findings = new Findings(answers, hints);
  const content = format.read(plain, findings);
  const { questions } = findings;
  const ignored = findings.ignored();
  const isOpen = questions.some(({ answer }) => answer === undefined);
  const isEmpty = !content || (content.kind !== 'snapshot' && content.steps.length === 0);
  if (isEmpty && !isOpen) throw nothingUsable(format, ignored);
  // A C table with a doubtful row is withheld whole, so its list is of other tables.
  const lostSteps = format === C_TABLES ? 0 : countLostSteps(ignored);
  if (content?.kind === 'sequence' && lostSteps > 0) content.lostSteps = lostSteps;
  // Only CCI rows are spread there, and cci_write sends each at once.
  if (content?.kind === 'sequence' && format === C_TABLES) content.inMessages = true;
  return { format: format.name, content, questions, ignored };
}
