import { timingAsText } from '@shared/analysis/timing/as-text';
import { compareTiming } from '@shared/analysis/timing/compare';
import { recipesFor } from '@shared/analysis/timing/programmed';
import { attemptAsync, refusal } from '@shared/base/failure';
import { quote } from '@shared/base/text';
import { readTiming } from '@shared/contract/read-timing';
import type { Chip } from '@shared/model/chip';
import { allChips } from '@shared/model/inventory';
import { TIMING_FIGURES, type TimingFormulas } from '@shared/model/timing';
import { listOption } from '../input/answer-options';
import { countFrames } from '../session/count-frames';
import { describeChip, powerChip } from '../session/pick-chip';
import { nodesFedBy } from '../session/pick-node';
import type { Session } from '../session/session';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';
import { failureText } from '../terminal/failure-text';

interface TimingOptions {
  measure?: boolean;
  formula?: string[];
}

const MEASURING = { count: 20, timeoutSeconds: 5 };

function parseFormulas(words: string[]): TimingFormulas {
  const entries = words.map((word) => {
    const [name = '', text = ''] = word.split(/=(.*)/s);
    const figure = TIMING_FIGURES.find(
      (each) => each.toLowerCase() === name.replace(/[-_ ]/g, '').toLowerCase(),
    );
    if (figure && text.trim() !== '') return [figure, text] as const;
    throw refusal(
      `${quote(word)} is not FIGURE=FORMULA`,
      `The figures are ${TIMING_FIGURES.join(', ')}.`,
    );
  });
  return Object.fromEntries(entries);
}

/** Measures the frame rate of a stream that another program is running. */
async function observe(session: Session, chip: Chip): Promise<number | undefined> {
  const observed = await attemptAsync(async () => {
    for (const node of await nodesFedBy(session, chip)) {
      const fps = await session.engine.call('observeFrameRate', { job: 'timing', node });
      if (fps !== null) return fps;
    }
    throw refusal('No program is streaming from it', '--measure streams for a moment.');
  });
  if (observed.ok) return observed.value;
  tell(`the frame rate is not measured: ${failureText(observed.failure)}`);
  return undefined;
}

async function timing(
  session: Session,
  name: string,
  { measure, formula = [] }: TimingOptions,
): Promise<number> {
  const own = parseFormulas(formula);
  const { chip, map } = await describeChip(session, name);
  const recipes = recipesFor(chip, map, own);
  await powerChip(session, chip);
  function read(): ReturnType<typeof readTiming> {
    // Look the chip up again, since a stream or --keep-powered may have woken it.
    const now = allChips(session.inventory).find(({ key }) => key === chip.key) ?? chip;
    return readTiming(session.engine.call, 'timing', now, recipes);
  }
  // Most drivers program the sensor only when streaming starts, and power it down when streaming
  // stops. So --measure reads the registers during the stream.
  const streamed =
    measure && (await countFrames(session, (await nodesFedBy(session, chip))[0]!, MEASURING, read));
  const fps = streamed ? streamed.counter.fps : await observe(session, chip);
  if (streamed && !streamed.result) return session.interruption.status!;
  const { declared, programmed, failures } = streamed ? streamed.result! : await read();
  const table = compareTiming(declared, programmed, fps);
  const { rows, disagreements, premature, notes } = table;
  for (const failure of failures) tell(failureText(failure));
  for (const note of notes) tell(`note: ${note}`);
  if (premature.length > 0)
    tell('note: most drivers program a sensor only when it starts to stream; --measure does that');
  if (recipes.length === 0)
    tell('the library has no formulas for this chip; give your own with --formula');
  if (session.options.json) {
    const figures = Object.fromEntries(rows.map(({ figure, values }) => [figure, values]));
    printJson({ chip: chip.name, figures, disagreements });
    return EXIT.ok;
  }
  print(timingAsText(table));
  return EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .arguments('<chip>')
    .description("put the driver's timing, the registers' and the measured frame rate side by side")
    .option('--measure', 'stream for a moment, which locks other programs out')
    .addOption(
      listOption(
        '--formula <figure=formula>',
        'compute a timing figure from registers, as in lanes=[0x114]+1',
      ),
    )
    .action((chip: string, own: TimingOptions) => run((session) => timing(session, chip, own)));
