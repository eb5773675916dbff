// Reads a chip file's sequences, so that they can be applied and compared like a driver's tables.
import { refusal } from '../../base/failure';
import { count } from '../../base/text';
import { parseSteps } from '../../chips/entry/sequences';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import type { Content } from '../reading/imported';
import { chooseNamed } from '../reading/sections';
import { isChipFile, parseChipFile } from './chip-file';

function read(text: string, findings: Findings): Content | undefined {
  const { name, i2c, generated } = parseChipFile(text);
  const sequences = (generated?.sequences ?? []).map((each) => ({
    name: each.name,
    steps: parseSteps(each.steps),
  }));
  if (sequences.length === 0) throw refusal(`The chip file of ${name} has no tables`);
  findings.checkSections(sequences.length);
  const chosen = chooseNamed(
    sequences,
    'Which table?',
    ({ steps }) => count(steps.length, 'step'),
    findings,
  );
  if (!chosen) return undefined;
  findings.countSteps(chosen.steps.length);
  return { kind: 'sequence', addressBits: i2c && i2c.addressBytes * 8, ...chosen };
}

export const CHIP_FILE: Format = {
  name: 'Regscope chip file',
  matches: isChipFile,
  read,
  isUnmistakable: true,
};
