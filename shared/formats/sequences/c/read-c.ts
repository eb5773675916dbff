import { count, quote } from '../../../base/text';
import type { StepList } from '../../../model/sequence-step';
import { describeAssumption, parseSource, type Source } from '../../c/source';
import type { Findings } from '../../reading/findings';
import type { Format } from '../../reading/format';
import { chooseSection, sequenceOf } from '../../reading/sections';
import { lineCounter } from '../../text/pasted-text';
import { BARE_ROW } from './arrays';
import { noteOtherWriter, otherWriters } from './function-offers';
import type { Offer } from './offer';
import { Offers } from './offers';
import { notePageRegisters } from './page-register';

const SIGN =
  /\][ \t]{0,8}(?:[a-z_][\w()", .]{0,120})?\s{0,8}=\s{0,40}\{|^[ \t]{0,8}#[ \t]{0,8}include[ \t]{0,8}["<]/im;
const CALL =
  /(?:write|wrt|_wr|update_bits|set_?reg|reg_?set)\w{0,40}[ \t]{0,8}\([^\n;]{1,200}\)[ \t]{0,8}[;)]/i;
const INCLUDE = /^[ \t]{0,40}#[ \t]{0,40}include[ \t]{0,40}"([^"\n]{1,200})"/gm;

/**
 * Reports the `#if` conditions with undefined names that may affect the chosen table or function.
 * Reports all of them if nothing is chosen yet.
 */
function noteAssumptions(
  { assumptions }: Source,
  chosen: Offer | undefined,
  findings: Findings,
): void {
  for (const assumption of assumptions) {
    const overlaps =
      !chosen || (assumption.line <= chosen.lastLine && chosen.line <= assumption.lastLine);
    if (!overlaps && !assumption.hasDefines) continue;
    for (const name of assumption.names) findings.conditions.add(name);
    findings.note(assumption, ...describeAssumption(assumption));
  }
}

/** Returns the first `#include "..."` header that was not found in the source's folder. */
function missingHeader(text: string, { undecided }: Source): string | undefined {
  const lineAt = lineCounter(text);
  const lines = new Set(undecided);
  for (const { 1: name, index } of text.matchAll(INCLUDE))
    if (lines.has(lineAt(index))) return name;
  return undefined;
}

/** Reports why the C file has no register table or function that can be imported. */
function noteMiss(
  { nearestMiss, readings }: Offers,
  header: string | undefined,
  findings: Findings,
): void {
  if (!nearestMiss) return;
  const lost = new Set(
    readings.flatMap((reading) => reading.lost.map(({ source }) => source.line)),
  );
  lost.delete(nearestMiss.line);
  const parts = [
    nearestMiss.reason,
    lost.size > 0 && `${count(lost.size, 'other line')} with a write cannot be read either`,
    header &&
      `the header ${quote(header)} is missing, so put it beside the file if it has the tables`,
  ];
  findings.note(nearestMiss, parts.filter(Boolean).join('; '));
}

function read(text: string, findings: Findings): StepList | undefined {
  const source = parseSource(text, findings.answers.defines);
  const offers = new Offers(source, findings);
  offers.checkAnswer();
  if (offers.list.length === 0 && !offers.hasDoubt)
    noteMiss(offers, missingHeader(text, source), findings);
  const sections = offers.list.map(({ section }) => section);
  const section = chooseSection(sections, 'Which table?', findings, {
    usual: offers.usual?.section,
    inDoubt: offers.hasDoubt,
  });
  const chosen = offers.list.find((offer) => offer.section === section);
  const list = section && sequenceOf(section, findings);
  noteAssumptions(source, chosen, findings);
  if (findings.answers.table === undefined && offers.list.length > 0) {
    const others = offers.list.filter((offer) => offer !== chosen && offer.section.writes > 0);
    for (const other of chosen ? others : [])
      findings.note(other, 'it is another sequence', {
        fix: 'chooseTable',
        suggestion: other.section.name ?? 'untitled',
      });
    for (const other of otherWriters(offers.readings, offers.list))
      noteOtherWriter(other, findings);
  }
  if (list) notePageRegisters(list.steps, source.defines, offers.compiled.macros, findings);
  // In C tables, only CCI registers span several addresses. `cci_write` sends each as one message,
  // while Zephyr sends a message for each byte.
  return list && { ...list, inMessages: !text.includes('VIDEO_REG_ADDR') };
}

export const C_TABLES: Format = {
  name: 'C tables',
  matches: (text) => SIGN.test(text) || BARE_ROW.test(text) || CALL.test(text),
  read,
  hasIncludes: true,
};
