import type { StepList } from '../../../model/sequence-step';
import type { Findings } from '../../reading/findings';
import type { Format } from '../../reading/format';
import { readBusActions } from '../../reading/messages';
import { partToRead } from './functions';
import { Script } from './script';

const SIGN =
  /\b(?:i2ctransfer|i2cset)["']?(?:[ \t]{1,8}[-\d$"\\]|$)|\bv4l2-dbg\b[^\n]{0,200} (?:-s|--set-register)|\bi2c_write[ \t]{1,8}[\d$]/im;
const STATED_WIDTH =
  /^#[ \t]Register[ \t]addresses[ \t](?:of[ \t](0x[\da-f]{2})[ \t])?have[ \t](8|16|24|32|40|48|56|64)[ \t]bits/gim;

function read(text: string, findings: Findings): StepList | undefined {
  const stated = new Map(
    Array.from(text.matchAll(STATED_WIDTH), ([, chip = -1, bits]) => [Number(chip), Number(bits)]),
  );
  const widthOf = (chip = -1): { stated?: number } => ({
    stated: stated.get(chip) ?? stated.get(-1),
  });
  const part = partToRead(text, SIGN, findings);
  return part === undefined
    ? part
    : readBusActions(new Script(part, findings).actions, widthOf, findings);
}

export const SHELL_SCRIPT: Format = {
  name: 'shell script',
  matches: (text) => SIGN.test(text),
  read,
};
