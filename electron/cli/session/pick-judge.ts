// Chooses the judge of `regscope bisect` from its options.
import { CANCELLED, FailureError, refusal } from '@shared/base/failure';
import {
  commandJudge,
  framesJudge,
  meanJudge,
  rateJudge,
  registerJudge,
  type Judge,
} from '@shared/contract/judges';
import { effectiveMap } from '@shared/chips/effective-map';
import type { Verdict } from '@shared/model/bisect';
import { runBeside } from '../../links/shell/run-beside';
import { overridesOf, type PictureOptions } from '../input/picture-options';
import { terminalAsk } from '../terminal/ask';
import { eraseProgress } from '../terminal/progress-line';
import { findNamedChip, type PickedChip } from './pick-chip';
import type { Session } from './session';

export interface JudgeOptions extends PictureOptions {
  judge?: string;
  judgeChip?: string;
}

interface PickedJudge {
  judge: Judge;
  needsStream?: boolean;
}

const ANSWERS = new Map<string, Verdict | 'back'>([
  ['g', 'good'],
  ['b', 'bad'],
  ['c', 'skip'],
  ['u', 'back'],
]);

function terminalJudge(): Judge {
  const ask = terminalAsk();
  if (!ask)
    throw refusal(
      'There is no terminal on which to ask you',
      'Give --judge, or a command after "--".',
    );
  return async () => {
    for (;;) {
      eraseProgress();
      const text = '[g]ood, [b]ad, [c]annot tell, or [u]ndo the last answer?';
      const typed = await ask({ kind: 'confirm', text });
      if (typed === undefined) throw new FailureError(CANCELLED);
      const answer = ANSWERS.get(typed.trim().charAt(0).toLowerCase());
      if (answer) return answer === 'back' ? answer : { verdict: answer };
    }
  };
}

export async function pickJudge(
  session: Session,
  picked: PickedChip,
  options: JudgeOptions,
  command: string[],
): Promise<PickedJudge> {
  const { judge: text, judgeChip, region } = options;
  if (text !== undefined && command.length > 0)
    throw refusal('Give --judge or a command, and not both');
  if (command.length > 0)
    return { judge: commandJudge(() => runBeside(command, new AbortController().signal)) };
  if (text === undefined) return { judge: terminalJudge() };
  if (text === 'frames') return { judge: framesJudge(), needsStream: true };
  const [, figure, range = ''] = /^(fps|mean)=(.*)$/.exec(text) ?? [];
  if (figure === 'fps') return { judge: rateJudge(range), needsStream: true };
  if (figure === 'mean')
    return {
      judge: meanJudge(range, { region, overrides: overridesOf(options) }),
      needsStream: true,
    };
  if (!text.includes('='))
    throw refusal('--judge takes frames, fps=LOW-HIGH, mean=LOW-HIGH or REGISTER=VALUE');
  if (judgeChip === undefined) return { judge: registerJudge(picked.chip, picked.map, text) };
  // Options such as --chip and --map describe the chip of the trials, so they are not applied here.
  const other = await findNamedChip(
    { ...session, options: { device: session.options.device } },
    judgeChip,
  );
  return { judge: registerJudge(other, effectiveMap(other.entry), text) };
}
