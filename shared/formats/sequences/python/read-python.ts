// Reads a Python script by static interpretation, as far as the file alone determines its
// behaviour. The script is never executed.
import type { StepList } from '../../../model/sequence-step';
import type { Findings } from '../../reading/findings';
import type { Format } from '../../reading/format';
import { chooseSection, sequenceOf } from '../../reading/sections';
import { parseScript } from './parse';
import { Parts } from './parts';

const CALL = /(?:write|set_?reg)\w{0,40}[ \t]{0,8}\([^\n;]{1,200}\)[ \t]{0,80}(?:#|\/\/|$)/im;
const PYTHON = /^[ \t]{0,40}(?:import \w|from \w{1,40} import|def \w{1,80}\(|board\.write)/im;
const LIST = /^\w{1,80} ?= ?[[(](?:\s{0,80}#[^\n]{0,200}){0,4}[\s[(]{0,80}0x\w{1,8} ?,/im;
const C_CODE = /\)[ \t]{0,8}(?:;|\s{0,8}\{)|#[ \t]{0,8}(?:define|include)\b/i;

function read(text: string, findings: Findings): StepList | undefined {
  const script = parseScript(text);
  if (!('root' in script)) {
    findings.list(
      script,
      'it is not valid Python, or its indentation matches no block above it',
      true,
    );
    return undefined;
  }
  const { sections, hasDoubt } = new Parts(script, findings);
  const section = chooseSection(sections, 'Which part?', findings, { inDoubt: hasDoubt });
  return section && sequenceOf(section, findings);
}

export const PYTHON_SCRIPT: Format = {
  name: 'Python script',
  matches: (text) =>
    (PYTHON.test(text) && /write/i.test(text)) ||
    ((CALL.test(text) || LIST.test(text)) && !C_CODE.test(text)),
  read,
};
