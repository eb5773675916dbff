// Recognises unified diffs. A diff cannot be read as a source file, because it shows only the lines
// around its changes and includes removed lines.

const HUNK = /^@@ -(\d{1,9})(?:,\d{1,9})? \+\d{1,9}(?:,(\d{1,9}))? @@/gm;

export const APPLY_THE_PATCH = 'Apply the patch, and open the file that it makes.';

export function isPatch(text: string): boolean {
  return text.search(HUNK) !== -1;
}

/**
 * Returns the lines of the file that a hunk adds, or undefined if it changes one or is cut short.
 */
function addedBy(lines: string[], at: number): string[] | undefined {
  const [hunk] = lines[at]!.matchAll(HUNK);
  const length = Number(hunk?.[2] ?? 1);
  const added = hunk?.[1] === '0' ? lines.slice(at + 1, at + 1 + length) : [];
  const isWhole = added.length === length && added.every((line) => line.startsWith('+'));
  return isWhole ? added.map((line) => line.slice(1)) : undefined;
}

/**
 * If the text is a patch that adds one file, or adds C files beside other changes such as to a
 * Makefile, returns what it adds with the patch's line numbers preserved. Returns any other text
 * unchanged.
 */
export function asAddedFile(text: string): string {
  if (!isPatch(text)) return text;
  const lines = text.split('\n');
  const hunks = [...lines.keys()].filter((at) => isPatch(lines[at]!));
  const isOfC = (at: number): boolean => /^\+\+\+ \S+\.[ch]\b/.test(lines[at - 1] ?? '');
  const wanted = hunks.length === 1 ? hunks : hunks.filter(isOfC);
  const kept = lines.map(() => '');
  for (const at of wanted) {
    const added = addedBy(lines, at);
    // A change to an existing C file may be to the very table that the user wants.
    if (!added) return text;
    added.forEach((line, index) => (kept[at + 1 + index] = line));
  }
  return wanted.length > 0 ? kept.join('\n').trimEnd() : text;
}
