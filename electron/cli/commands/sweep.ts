import { attemptAsync, CANCELLED, FailureError, refusal } from '@shared/base/failure';
import { MAX_SETTLING_FRAMES } from '@shared/base/limits';
import { parseNumber, parseSignedNumber } from '@shared/base/numbers';
import { quote } from '@shared/base/text';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { sweepCsv, sweepTable } from '@shared/formats/sweep-csv';
import { findControl, requireSettable } from '@shared/model/control';
import { parseValue, shortName, valueForEngine } from '@shared/model/map/lookup';
import {
  DEFAULT_SETTLING_FRAMES,
  defaultStep,
  requireWithin,
  sweptValues,
} from '@shared/model/picture/sweep';
import { integerOption, optionParser, refuseJson } from '../input/options';
import {
  addPictureOptions,
  overridesOf,
  requireRegionInFrame,
  type PictureOptions,
} from '../input/picture-options';
import { countFrames } from '../session/count-frames';
import { describeChip, powerChip, type PickedChip } from '../session/pick-chip';
import { nodesFedBy } from '../session/pick-node';
import type { Session } from '../session/session';
import { EXIT, tell } from '../terminal/output';
import { writeOutput } from '../terminal/standard-output';
import type { DefineCommand } from './command';

interface SweepOptions extends PictureOptions {
  by?: bigint;
  settle: number;
}

interface Swept {
  label: string;
  target: PayloadOf<EngineCalls['sweep']>['target'];
}

const JOB = 'sweep';
const CONTROL_PREFIX = 'control:';
const FIRST_FRAME = { count: 1, timeoutSeconds: 5 };

function parseValues(range: string, step: bigint | undefined): bigint[] {
  const ends = /^(-?\w+)(?:-|\.\.)(-?\w+)$/.exec(range)?.slice(1).map(parseSignedNumber);
  if (!ends) throw refusal(`${quote(range)} is not a range`, 'Write FROM-TO, as in 16-256.');
  const [from, to] = ends as [bigint, bigint];
  return sweptValues(from, to, step ?? defaultStep(from, to));
}

/**
 * Finds the register, field or control that `what` names. A register and a control often differ
 * only in case, as EXPOSURE and exposure do, so a control's name must be exact.
 */
async function findSwept(
  { engine }: Session,
  { chip, map }: PickedChip,
  what: string,
  values: bigint[],
): Promise<Swept> {
  const isMarked = what.startsWith(CONTROL_PREFIX);
  const name = isMarked ? what.slice(CONTROL_PREFIX.length) : what;
  const request = { chip: chip.key, quietly: true };
  const mayBeControl = isMarked || /^[a-z]\w*$/.test(name);
  const list = mayBeControl
    ? await attemptAsync(() => engine.call('listControls', request))
    : undefined;
  if (isMarked && list?.ok === false) throw new FailureError(list.failure);
  if (list?.ok && (isMarked || list.value.controls.some((control) => control.name === name))) {
    if (!isMarked && map.registers.some((each) => [each.name, shortName(each.name)].includes(name)))
      throw refusal(
        `${quote(name)} names both a register and a control`,
        `Give the register's address, or write ${CONTROL_PREFIX}${name}.`,
      );
    const { id, minimum, maximum } = requireSettable(list.value, findControl(list.value, name).id);
    const label = `control ${name}`;
    requireWithin(label, minimum, maximum, values);
    return { label, target: { control: id } };
  }
  const named = parseValue(map, what, chip.paging);
  const target = valueForEngine(named);
  await engine.call('checkSweep', { chip: chip.key, ...target });
  return { label: named.label, target };
}

async function sweep(
  session: Session,
  [name, what, range]: [string, string, string],
  options: SweepOptions,
): Promise<number> {
  const { engine, interruption } = session;
  refuseJson(session.options, 'sweep, which prints CSV');
  if (session.options.step !== undefined && options.by === undefined)
    throw refusal('--step is the step between addresses', 'Give the step of the sweep with --by.');
  const values = parseValues(range, options.by);
  const picked = await describeChip(session, name);
  const { label, target } = await findSwept(session, picked, what, values);
  const [node] = await nodesFedBy(session, picked.chip);
  await powerChip(session, picked.chip);
  await engine.call('allowWrites', { allowed: true });
  const { result } = await countFrames(session, node!, FIRST_FRAME, (format, stopWaiting) => {
    requireRegionInFrame(options, format);
    // A swept value may stop the frames for a while, and the engine has its own timeout for that.
    stopWaiting();
    interruption.handleWith(() => void engine.send('cancel', { job: JOB }));
    return engine.call('sweep', {
      job: JOB,
      chip: picked.chip.key,
      target,
      values,
      settlingFrames: options.settle,
      region: options.region,
      overrides: overridesOf(options),
    });
  });
  if (!result) return interruption.status!;
  const { points, earlier, stoppedBy, notRestored } = result;
  if (points.length > 0) writeOutput(sweepCsv(sweepTable(label, points)));
  if (!notRestored) tell(`${label} is back at ${earlier}`);
  if (stoppedBy && stoppedBy.errno !== CANCELLED.errno) throw new FailureError(stoppedBy);
  if (interruption.status !== undefined) return interruption.status;
  if (points.some(({ means }) => means)) return EXIT.ok;
  throw new FailureError({ cause: 'No whole frame arrived at any of the values' });
}

export const define: DefineCommand = (command, { run }) =>
  addPictureOptions(
    command
      .arguments('<chip> <what> <from-to>')
      .description(
        "step a register, field or control while streaming, and print each channel's mean as CSV",
      )
      .option(
        '--by <n>',
        'the step; by default, a sixteenth of the range',
        optionParser(parseNumber),
      )
      .option(
        '--settle <frames>',
        'how many frames pass after each write',
        integerOption(1, MAX_SETTLING_FRAMES),
        DEFAULT_SETTLING_FRAMES,
      ),
  ).action((chip: string, what: string, range: string, own: SweepOptions) =>
    run((session) => sweep(session, [chip, what, range], own)),
  );
