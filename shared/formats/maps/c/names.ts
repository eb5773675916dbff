/** Tests on the words of a macro's name. All words are in upper case. */

const REGISTER_WORD = /^(REG|REGS|REGISTER)$/;

/** Matches the last word of a macro name that gives a property of a register, such as a limit. */
const PROPERTY =
  /^(MIN|MAX|DEF|DEFAULT|DFT|STEP|VAL|VALUE|SHIFT|SHFT|SFT|POS|LEN|NUM|MARGIN|MAJOR|MINOR|MICRO|US|MS|HZ|KHZ|MHZ)$/;

const TABLE_MARKER = /(^|_)(REG_NULL|EOR|END_?MARKER|(TABLE|TOK)_(END|WAIT|TERM|DELAY|SKIP))(_|$)/;
/**
 * Words in a macro's name that mean an init table's end or delay marker, but only if its value is
 * near 0xff or 0xffff. At other addresses, real registers have such names.
 */
const POSSIBLE_MARKER = /(^|_)(TERM|DLY|DELAY|END|WAIT|EOF|EOT|LAST|NULL)(_|$)/;

const BUS_ADDRESS = /(I2C|SLAVE|SCCB|CHIP|DEV|DEVICE|CLIENT)_?ADDR|(I2C|SLAVE|SCCB)_ID$/;

export function wordsOf(name: string): string[] {
  // After REG, OFF is short for offset and does not name a value.
  return name
    .toUpperCase()
    .replace(/_REG_OFF$/, '_REG_OFFSET')
    .split('_')
    .filter((word) => word !== '');
}

export function isRegisterWord(word: string): boolean {
  return REGISTER_WORD.test(word);
}

export function isMaskWord(word: string | undefined): boolean {
  return word === 'MASK' || word === 'MSK';
}

export function namesProperty(words: string[]): boolean {
  return PROPERTY.test(words.at(-1) ?? '');
}

export function namesLimit(words: string[]): boolean {
  return namesProperty(words) || words.some((word) => /^(MIN|MAX|DEF|DEFAULT|NUM)$/.test(word));
}

export function namesBusAddress(words: string[]): boolean {
  return BUS_ADDRESS.test(words.join('_'));
}

export function namesRate(words: string[]): boolean {
  return words.some((word) => /^(\w{0,4}CLK|CLOCK|FREQ(UENCY)?|RATE|[KM]?HZ)$/.test(word));
}

/** True for the end or delay marker of an init table, which appears in the address column. */
export function isTableMarker(words: string[], value: bigint): boolean {
  const name = words.join('_');
  if (value === 0xffffn || TABLE_MARKER.test(name)) return true;
  const isAtTop = value === 0xffn || value === 0xfen || (value >= 0xfff0n && value < 0xffffn);
  return isAtTop && POSSIBLE_MARKER.test(name);
}

/** The address in a name such as R_0A_LUMA, R0A_SPEED or CHIP_REG_3A. */
export function addressInName(words: string[]): bigint | undefined {
  const digits = /(?:^|_)(?:R|REG)_?([0-9A-F]{2,4})H?(?:_|$)/.exec(words.join('_'))?.[1];
  return digits === undefined ? undefined : BigInt(`0x${digits}`);
}

/** How many words two names share at their start. */
export function sharedWords(first: string[], second: string[]): number {
  const differs = first.findIndex((word, index) => word !== second[index]);
  return differs === -1 ? first.length : differs;
}

/**
 * Finds the first words that are a chip's name, as in IMX219_GAIN: those that look like a part
 * number, or that many of the file's names share.
 */
export function chipPrefixes(names: string[][]): Set<string> {
  const counts = new Map<string, number>();
  for (const [first = ''] of names) counts.set(first, (counts.get(first) ?? 0) + 1);
  const isChip = (word: string, amount: number): boolean => {
    if (/^(?!REG)[A-Z]{2,}\d[\dX]{2}/.test(word)) return true;
    if (isMaskWord(word)) return false;
    return amount >= 8 && amount * (/\d/.test(word) ? 4 : 2) > names.length;
  };
  return new Set([...counts.keys()].filter((word) => isChip(word, counts.get(word)!)));
}

/** Returns a name's words without the chip's name, "REG" and a leading "R". */
export function stemOf(words: string[], prefixes: Set<string>): string[] {
  const own = prefixes.has(words[0] ?? '') ? words.slice(1) : words;
  const isRegisterMarker = (word: string, index: number): boolean =>
    isRegisterWord(word) || (word === 'R' && index === 0 && own.length > 2);
  return own.filter((word, index) => !isRegisterMarker(word, index));
}
