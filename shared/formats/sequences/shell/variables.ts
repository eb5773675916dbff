import { quote } from '../../../base/text';
import { literalValue } from '../../c/tokens';

const LONGEST_VALUE = 1024;
const PART = /'([^']*)'|\\(.)|\$\{(\w+)\}|\$(\w+)|(["$`])|([^'"\\$`]+|['\\])/g;

/** Stands in a word for what only running the script would tell. */
export const UNKNOWN = '$';

/** The variables that a script sets to plain text. */
export class Variables {
  private readonly values = new Map<string, string>();

  /** Undefined makes it unknown. */
  set(name: string, value: string | undefined): void {
    if (value === undefined || value.length > LONGEST_VALUE) this.values.delete(name);
    else this.values.set(name, value);
  }

  /** Takes out quotes and puts in variables. Unknown ones stay, as `$NAME`. */
  expand(word: string): string {
    if (!/['"\\$`]/.test(word)) return word;
    let result = '';
    let isQuoted = false;
    for (const [whole, single, escaped, braced, bare, mark, plain] of word.matchAll(PART)) {
      const name = braced ?? bare;
      if (name !== undefined) result += this.values.get(name) ?? UNKNOWN + name;
      else if (mark === '"') isQuoted = !isQuoted;
      else if (mark !== undefined) result += UNKNOWN;
      else result += (isQuoted ? whole : (single ?? escaped ?? plain)) ?? '';
      if (result.length > LONGEST_VALUE) return UNKNOWN;
    }
    return result;
  }

  /** As the shell does, an unquoted variable may give several words, or none. */
  expandAll(words: string[]): string[] {
    return words.flatMap((word) => {
      const text = this.expand(word);
      if (!word.includes('$') || /["']|\$\(/.test(word)) return [text];
      return text.split(/\s+/).filter(Boolean);
    });
  }
}

/** A number as the tools read it, where a leading zero means octal. */
export function toolNumber(word: string | undefined): bigint | undefined {
  return word !== undefined && /^(0x[0-9a-f]+|\d+)$/i.test(word) ? literalValue(word) : undefined;
}

export function notANumber(word = ''): string {
  if (word.includes(UNKNOWN)) return `only running the script would give ${quote(word)}`;
  return word === '' ? 'a number is missing' : `${quote(word)} is not a number that fits there`;
}
