import { attempt, FailureError, refusal } from './failure';

/** Foreign text as part of a message: short, quoted and free of control characters. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${printable(shown)}"`;
}

/** Keeps names from chips and files from steering a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\ufffd');
}

/** With thousands separators. `toLocaleString` would first load the locale data, which is slow. */
export function grouped(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(amount: number, noun: string): string {
  return `${grouped(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

function detectEncoding(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first !== 0 && second === 0) return 'utf-16le';
  if (first === 0 && second !== 0) return 'utf-16be';
  return 'utf-8';
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const decoded = attempt(() =>
    new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes),
  );
  if (!decoded.ok) throw refusal('The file is not UTF-8 or UTF-16 text', 'Save it as UTF-8.');
  if (decoded.value.includes('\0')) throw refusal('This is not a text file');
  return decoded.value;
}

/** Also takes a legacy code page, and says so. JSON is never one, and is not guessed at. */
export function decodeLoosely(bytes: Uint8Array): { text: string; guessed: boolean } {
  const strict = attempt(() => decodeText(bytes));
  if (strict.ok) return { text: strict.value, guessed: false };
  const text = new TextDecoder('windows-1252').decode(bytes);
  if (text.includes('\0') || /^\s*\{\s*"/.test(text)) throw new FailureError(strict.failure);
  return { text, guessed: true };
}
