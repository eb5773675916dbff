// Builds the message that says why a text gave no register values, and what the user can do.
import { refusal, type Failure, type Remedy } from '../base/failure';
import { count, quote } from '../base/text';
import { patternOf } from './patterns/pieces';
import type { Findings } from './reading/findings';
import { NOT_UNDERSTOOD, type Format } from './reading/format';
import type { Sample } from './reading/imported';
import { APPLY_THE_PATCH } from './reading/patches';
import { describeLanguage, type Language } from './reading/source-language';
import type { IgnoredLine } from './text/ignored-line';

const KNOWN_FORMATS =
  'Regscope reads snapshots, dumps, lists and tables of addresses and values, C, Python and shell scripts, vendor settings, and traces of the kernel or a logic analyser.';

/** An attempt to parse a text in a file format that it seemed to have, which then failed. */
interface Miss {
  format: Format;
  findings: Findings;
  /**
   * True if parsing found no register values. False if it found some, but too many lines failed.
   */
  isEmpty: boolean;
}

interface Refused {
  miss?: Miss;
  language?: Language;
  /**
   * Unparsed lines for which to suggest a line pattern such as `wr({address}, {value})`. Empty for
   * source code, which a pattern would misread.
   */
  samples: Sample[];
}

function mostRelevantLine({ findings, isEmpty }: Miss): IgnoredLine | undefined {
  const lines = findings.inOrderFound();
  const lost = lines.filter(({ isLost }) => isLost);
  const candidates = isEmpty ? [...lost, ...lines] : lost;
  return candidates.find(({ reason }) => reason !== NOT_UNDERSTOOD) ?? lost[0] ?? lines[0];
}

function describeMiss(miss: Miss): string {
  const { format, findings, isEmpty } = miss;
  const cause = isEmpty
    ? `The text has no usable values (read as ${format.name})`
    : `The text is not recognised (read as ${format.name}, it would lose ${count(findings.lost, 'line')})`;
  const relevant = mostRelevantLine(miss);
  if (!relevant) return cause;
  const position = `Line ${relevant.line}${relevant.file ? ` of ${relevant.file}` : ''}`;
  return `${cause}. ${position}, ${quote(relevant.text)}: ${relevant.reason}`;
}

/**
 * Advises the user to give a line pattern such as `wr({address}, {value})`. Suggests a ready-made
 * one only if many lines look like the sample, and it is clear which number is address or value.
 */
function adviseOnPattern(samples: Sample[]): Pick<Failure, 'cure' | keyof Remedy> | undefined {
  const sample = samples.find(({ mightBeWrite }) => mightBeWrite);
  if (!sample) return undefined;
  if (sample.mayHaveFailed)
    return {
      cure: 'The text reports failed accesses, whose values a pattern would take for real ones. Take out the lines of those accesses, and open it again.',
    };
  const lead = `For lines like ${quote(sample.text)}, a pattern can say which number is what`;
  if (!sample.isTypical || !sample.names.includes('value'))
    return {
      cure: `${lead}. Copy such a line, and put {address} and {value} in place of those two numbers and {_} in place of any other.`,
      fix: 'givePattern',
    };
  return { cure: `${lead}.`, fix: 'givePattern', suggestion: patternOf(sample.text, sample.names) };
}

export function explainRefusal({ miss, language, samples }: Refused): Failure {
  const [name] = miss?.findings.unplacedNames ?? [];
  if (name !== undefined) {
    const cause = `The text gives registers by name, such as ${quote(name)}, and no addresses`;
    return refusal(cause, 'Give a map that has those names.', 'giveMap').failure;
  }
  const advice = adviseOnPattern(samples);
  if (miss) {
    const { fix, suggestion } = mostRelevantLine(miss) ?? {};
    return { ...refusal(describeMiss(miss), undefined, fix, suggestion).failure, ...advice };
  }
  if (language === 'patch') return refusal('The text is a patch', APPLY_THE_PATCH).failure;
  const cause = language
    ? `The text is ${describeLanguage(language)}, and has no register writes in a known form`
    : 'The text has no register values in a known format';
  return { ...refusal(cause, KNOWN_FORMATS).failure, ...advice };
}
