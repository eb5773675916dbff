import { attempt, FailureError, refusal } from '../base/failure';
import { WithIncludes, type Beside } from './c/includes';
import { CHIP_FILE } from './chips/as-values';
import { refuseScanGrid } from './dumps/bus-scan';
import { DUMP_BY_NAME } from './dumps/read-by-name';
import { I2CDUMP_OUTPUT, V4L2_DBG_OUTPUT } from './dumps/read-grid';
import { HEX_ROWS } from './dumps/read-hex-rows';
import { listLogLines, PAIR_LIST, REGMAP_DUMP } from './dumps/read-list';
import { TABLE } from './dumps/read-table';
import { explainRefusal } from './explain-refusal';
import { readListOrDump } from './list-and-dump';
import { formatOfPatterns } from './patterns/read-patterns';
import { findSamples } from './patterns/samples';
import { MEDIA_CTL_OUTPUT } from './pipelines/read-media-ctl';
import { Findings } from './reading/findings';
import type { Format } from './reading/format';
import type { Answers, Content, Hints, Imported } from './reading/imported';
import { withoutColours, withoutQuoting, withoutTimestamps } from './reading/lines';
import { asAddedFile } from './reading/patches';
import { sourceLanguageOf, type Language } from './reading/source-language';
import { C_TABLES } from './sequences/c/read-c';
import { PYTHON_SCRIPT } from './sequences/python/read-python';
import { SHELL_SCRIPT } from './sequences/shell/read-shell';
import { GMSL_CSV, GMSL_SCRIPT } from './sequences/vendor/gmsl';
import { DEVICE_TREE } from './sequences/vendor/read-device-tree';
import { PRESETS } from './sequences/vendor/read-presets';
import { VERILOG_ROM } from './sequences/vendor/read-rom';
import { ADI_SCRIPT, OMNIVISION_SETTINGS } from './sequences/vendor/read-vendor-script';
import { XML_SETTINGS } from './sequences/vendor/read-xml';
import { SNAPSHOT } from './snapshot/as-values';
import { cleanPastedText } from './text/pasted-text';
import { checkSize } from './text/size-check';
import { SALEAE_BYTES, SALEAE_FRAMES, SALEAE_TEXT } from './traces/read-saleae';
import { SIGROK_OUTPUT } from './traces/read-sigrok';
import { KERNEL_TRACE } from './traces/read-trace';
import { TRACE_CSV } from './traces/trace-csv';

/** The formats, tried in order until one recognises the text. Stricter tests come first. */
const FORMATS: Format[] = [
  CHIP_FILE,
  SNAPSHOT,
  TRACE_CSV,
  KERNEL_TRACE,
  SALEAE_BYTES,
  SALEAE_FRAMES,
  SALEAE_TEXT,
  SIGROK_OUTPUT,
  XML_SETTINGS,
  DEVICE_TREE,
  GMSL_SCRIPT,
  PRESETS,
  PYTHON_SCRIPT,
  C_TABLES,
  V4L2_DBG_OUTPUT,
  I2CDUMP_OUTPUT,
  SHELL_SCRIPT,
  GMSL_CSV,
  TABLE,
  ADI_SCRIPT,
  HEX_ROWS,
  REGMAP_DUMP,
  OMNIVISION_SETTINGS,
  PAIR_LIST,
  VERILOG_ROM,
  MEDIA_CTL_OUTPUT,
  DUMP_BY_NAME,
];

/**
 * The only readers that are given source code, by language. Related languages share a reader,
 * because their tables and calls look the same.
 */
const CODE_FORMATS: Record<Language, Format[]> = {
  C: [DEVICE_TREE, GMSL_SCRIPT, C_TABLES],
  Python: [PYTHON_SCRIPT],
  shell: [SHELL_SCRIPT],
  'device tree': [DEVICE_TREE],
  Java: [C_TABLES],
  JavaScript: [C_TABLES],
  Rust: [C_TABLES],
  Lua: [PYTHON_SCRIPT],
  Go: [],
  Verilog: [VERILOG_ROM],
  VHDL: [],
  patch: [],
};

/** The readers that also accept pasted fragments of code, whose language cannot be detected. */
const FRAGMENT_FORMATS = [C_TABLES, PYTHON_SCRIPT];

/**
 * A file format is rejected for a text if, for each line that it parses, it fails on this many
 * lines that look like register data.
 */
const MOST_LOST = 4;

interface Attempt {
  format: Format;
  findings: Findings;
  content?: Content;
}

function isEmpty({ content }: Attempt): boolean {
  return !content || (content.kind !== 'snapshot' && content.steps.length === 0 && !content.trace);
}

function hasRecognised(tried: Attempt): boolean {
  const { hasOpenQuestion, understood, lost, answers } = tried.findings;
  if (hasOpenQuestion) return true;
  if (isEmpty(tried)) return false;
  if (lost === 0 || answers.patterns) return true;
  return tried.format.isLoose ? lost <= understood : lost < understood * MOST_LOST;
}

function importedOf({ format, findings, content }: Attempt): Imported {
  const { questions, lost, conditions, readings, unplacedNames } = findings;
  if (content && content.kind !== 'snapshot' && lost > 0) content.lostSteps = lost;
  return {
    format: format.name,
    content,
    questions,
    ignored: findings.ignored(),
    ...(conditions.size > 0 && { conditions: [...conditions] }),
    ...(readings.length > 0 && { readings }),
    ...(unplacedNames.length > 0 && { unplacedNames }),
  };
}

function readPlain(plain: string, answers: Answers, hints: Hints, beside?: Beside): Imported {
  const language = sourceLanguageOf(plain);
  const known = language ? CODE_FORMATS[language] : FORMATS;
  const formats = answers.patterns ? [formatOfPatterns('your pattern', answers.patterns)] : known;
  const misses: Attempt[] = [];
  for (const format of formats) {
    if (!format.matches(plain)) continue;
    const source = new WithIncludes(plain, format.hasIncludes ? beside : undefined);
    const findings = new Findings(answers, hints, source);
    const read = attempt(() => format.read(source.text, findings));
    // Only the first reader that matched may report an error. Later ones are less likely to be
    // right.
    if (!read.ok && misses.length === 0) throw new FailureError(read.failure);
    if (!language && FRAGMENT_FORMATS.includes(format)) listLogLines(source.text, findings);
    const tried = { format, findings, content: read.ok ? read.value : undefined };
    if (read.ok && hasRecognised(tried)) {
      const imported = importedOf(tried);
      const unread = new Set(imported.ignored.map(({ line }) => line));
      const isCode = language !== undefined || FRAGMENT_FORMATS.includes(format);
      return { ...imported, samples: findSamples(plain, (line) => unread.has(line), isCode) };
    }
    misses.push(tried);
    if (format.isUnmistakable) break;
  }
  refuseScanGrid(plain);
  const nearest = misses.find(({ findings }) => findings.unplacedNames.length > 0) ?? misses[0];
  const isCode =
    language !== undefined || misses.some(({ format }) => FRAGMENT_FORMATS.includes(format));
  const samples = findSamples(plain, () => true, isCode);
  const miss = nearest && { ...nearest, isEmpty: isEmpty(nearest) };
  return {
    ...(nearest ? importedOf(nearest) : { format: 'text', ignored: [] }),
    content: undefined,
    questions: [],
    refusal: explainRefusal({ miss, language, samples: isCode ? [] : samples }),
    samples,
    isCode,
  };
}

/**
 * Reads a text like `readValues`. If no reader recognises it, returns the refusal instead of
 * throwing it, with sample lines from which the user can build a pattern.
 */
export function examineValues(
  text: string,
  answers: Answers = {},
  hints: Hints = {},
  beside?: Beside,
): Imported {
  checkSize(text);
  const unquoted = withoutQuoting(cleanPastedText(withoutColours(text)));
  const plain = withoutTimestamps(asAddedFile(unquoted));
  if (plain.trim() === '') throw refusal('The file is empty');
  const read = (part: string, given: Answers): Imported => readPlain(part, given, hints, beside);
  return (
    (answers.patterns ? undefined : readListOrDump(plain, answers, read)) ?? read(plain, answers)
  );
}

/**
 * Parses a register dump, write sequence or snapshot, detecting its format. `answers` (the user's)
 * and `hints` (defaults) select a table, chip and so on. One that the file lacks throws if it is an
 * answer, and is ignored if it is a hint.
 */
export function readValues(
  text: string,
  answers: Answers = {},
  hints: Hints = {},
  beside?: Beside,
): Imported {
  const imported = examineValues(text, answers, hints, beside);
  if (imported.refusal) throw new FailureError(imported.refusal);
  return imported;
}
