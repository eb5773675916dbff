import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import type { Content } from '../reading/imported';
import { linesOf } from '../reading/lines';
import { parseSnapshot } from './read';

/** Only a short way in, since the key may also stand in a comment of some other file. */
const OPENING = /^[ \t]{0,80}\{\s{0,200}"[\w$]{1,40}"\s{0,8}:/m;
const SEARCHED_LENGTH = 4096;

function startOf(text: string): number {
  return text.slice(0, SEARCHED_LENGTH).search(OPENING);
}

/** A pasted snapshot may stand between a command and the next prompt. */
function withoutSurroundings(text: string, findings: Findings): string {
  const start = startOf(text);
  const closing = text.lastIndexOf('\n}');
  const end = closing > start && !text.includes('}', closing + 2) ? closing + 2 : text.length;
  const json = text.slice(start, end);
  if (start === 0 && text.slice(end).trim() === '') return json;
  const blanked = text.slice(0, start) + json.replace(/[^\n]+/g, '') + text.slice(end);
  for (const line of linesOf(blanked)) findings.ignore(line, 'it is outside the snapshot');
  return json;
}

function read(text: string, findings: Findings): Content {
  const snapshot = parseSnapshot(withoutSurroundings(text, findings));
  const [chip] = snapshot.chips;
  if (snapshot.chips.length > 1 || !chip?.sequence) return { kind: 'snapshot', snapshot };
  return { kind: 'sequence', name: chip.name, ...chip.converted, steps: chip.sequence };
}

export const SNAPSHOT: Format = {
  name: 'Regscope snapshot',
  matches: (text) => startOf(text) !== -1,
  read,
};
