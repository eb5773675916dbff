// Decodes the lines that CSI-2 receivers' drivers print.
import { hex } from '../../base/numbers';
import {
  CSI_RECEIVERS,
  type CsiReceiver,
  type ReceiverMessage,
} from '../../model/receivers/csi-receivers';
import { decodeWord, describeDataType, type Sign } from '../../model/receivers/status-word';
import { SYMPTOMS } from '../../model/receivers/symptoms';
import type { Findings } from './findings';

type Groups = Record<string, string | undefined>;

/** A table's rows are at most this many lines below its heading. */
const LONGEST_TABLE = 20;
/** The bits of a CSI-2 data identifier that hold the type. The others hold the virtual channel. */
const DATA_TYPE_BITS = 0x3f;

function fillIn(says: string, groups: Groups): string {
  return says.replace(/\$<(\w+)>/g, (_match, name: string) =>
    name === 'type' ? describeDataType(Number(groups[name]) & DATA_TYPE_BITS) : groups[name]!,
  );
}

/** Returns what a line says as one text, and the signs of trouble in it. */
function decode(
  message: ReceiverMessage,
  groups: Groups,
): { text: string; signs: Sign[] } | undefined {
  if ('word' in message) {
    const value = BigInt(`0x${groups.value!}`);
    const signs = decodeWord(message.word, value);
    if (signs.length === 0) return undefined;
    return {
      text: `${message.word.name} ${hex(value)}: ${signs.map(({ text }) => text).join('; ')}`,
      signs,
    };
  }
  const sign =
    'says' in message
      ? { text: fillIn(message.says, groups), symptom: message.symptom }
      : {
          text: groups.text!,
          symptom: message.texts.find(([text]) => text.test(groups.text!))?.[1],
        };
  return { text: sign.text, signs: [sign] };
}

function record(
  findings: Findings,
  name: string,
  message: ReceiverMessage,
  groups: Groups,
  line: number,
): void {
  const counter = groups.times ?? (groups.hexTimes && `0x${groups.hexTimes}`);
  const times = Number(counter ?? 1);
  const decoded = times > 0 ? decode(message, groups) : undefined;
  if (!decoded) return;
  if (counter) findings.observeCounter(name, decoded.text, line, times);
  else findings.observe(name, decoded.text, line);
  for (const { symptom } of decoded.signs)
    if (symptom) findings.suspect(name, SYMPTOMS[symptom], times);
  if ('advice' in message && message.advice) findings.suspect(name, message.advice);
}

export function explainReceiverLines(
  lines: readonly string[],
  findings: Findings,
  receivers: readonly CsiReceiver[] = CSI_RECEIVERS,
): void {
  const headings = new Map<ReceiverMessage, number>();
  lines.forEach((text, index) => {
    for (const { name, prefix, messages } of receivers) {
      const start = prefix?.exec(text);
      if (start === null) continue;
      for (const message of messages) {
        if (message.after?.test(text)) headings.set(message, index);
        if (message.after && index - (headings.get(message) ?? -Infinity) > LONGEST_TABLE) continue;
        const match = message.pattern.exec(text);
        if (!match) continue;
        const groups = { ...start?.groups, ...match.groups };
        record(
          findings,
          groups.device ? `${name} ${groups.device}` : name,
          message,
          groups,
          index + 1,
        );
      }
    }
  });
}
