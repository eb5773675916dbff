import { Option } from 'commander';
import { pagingOf } from '@shared/analysis/compare/parties';
import { refusal } from '@shared/base/failure';
import { definedOf } from '@shared/base/objects';
import { count } from '@shared/base/text';
import { effectiveMap } from '@shared/chips/effective-map';
import {
  EXPORT_FORMATS,
  exportSteps,
  expressible,
  keepsGaps,
  type ExportFormat,
} from '@shared/formats/code/export-steps';
import { exportTargetOfEntry } from '@shared/formats/code/target';
import { formatSnapshot } from '@shared/formats/snapshot/write';
import { busAddressInName } from '@shared/model/bus-address';
import { followPages } from '@shared/model/follow-pages';
import { stepsOfBlock, type StepList } from '@shared/model/sequence-step';
import { withPausesAs } from '@shared/model/trace/pauses';
import {
  addAnswerOptions,
  answersOf,
  soleAddress,
  type AnswerOptions,
} from '../input/answer-options';
import { integerOption, KEEP_PAUSES, refuseJson, type SharedOptions } from '../input/options';
import { partiesOfFile, readValuesFile, tellPauses } from '../input/values-file';
import { loadMapOption } from '../session/pick-chip';
import { EXIT, print, tell } from '../terminal/output';
import { printNames } from '../terminal/print-names';
import type { DefineCommand } from './command';

interface ConvertOptions extends AnswerOptions {
  to: ExportFormat | 'names';
  bus?: number;
  keepPauses?: boolean;
}

async function convert(file: string, own: ConvertOptions, shared: SharedOptions): Promise<number> {
  const { addressBits, valueBits, byteOrder, device } = shared;
  const loaded = await loadMapOption(shared);
  const content = await readValuesFile(
    file,
    answersOf(own, shared),
    {},
    effectiveMap(shared.chip, loaded),
  );
  if (content.kind === 'snapshot' && own.to === 'json' && own.table === undefined) {
    print(formatSnapshot(content.snapshot));
    return EXIT.ok;
  }
  if (content.kind !== 'snapshot' && content.trace && content.steps.length === 0)
    throw refusal('The trace has no successful write', 'The window shows its other events.');
  const isForSeveral = content.kind !== 'snapshot' && content.chips && own.to !== 'names';
  const parties = isForSeveral
    ? [{ name: '', list: content }]
    : partiesOfFile(content, file, own.table, shared);
  const [party] = parties;
  if (!party) throw refusal('The snapshot has no registers');
  if (parties.length > 1) {
    throw refusal(
      'The snapshot has several chips',
      `Pick one with ${content.kind === 'snapshot' ? '--table' : '--bus-address'}: ${parties.map(({ name }) => name).join(', ')}.`,
    );
  }
  if (own.to === 'names') {
    printNames(party, loaded);
    return EXIT.ok;
  }
  const i2c = busAddressInName(party.name);
  const list: StepList =
    'list' in party
      ? party.list
      : {
          kind: 'dump',
          name: party.name,
          bus: i2c?.bus,
          busAddress: i2c?.address,
          steps: stepsOfBlock(party.saved.registers),
        };
  const paging = pagingOf(party);
  // JSON holds final values, so each address needs its page. Generated code keeps the file's own
  // writes to the page register instead.
  const placed = own.to === 'json' ? followPages(list, paging) : list.steps;
  const steps = own.keepPauses ? withPausesAs('delays', placed) : placed;
  if (!own.keepPauses) tellPauses(content);
  const { list: kept, leftOut } = expressible({ ...list, steps }, own.to);
  if (list.kind === 'dump' && !keepsGaps(own.to)) {
    tell(
      'note: this code writes every register, read-only and changing ones too; "regscope apply" leaves those out',
    );
  }
  if (leftOut > 0) tell(`${count(leftOut, 'failed or skipped register')} left out`);
  print(
    exportSteps(kept, own.to, {
      ...exportTargetOfEntry(shared.chip),
      paging,
      bus: own.bus,
      busAddress: soleAddress(own),
      ...definedOf({ addressBits, valueBits, byteOrder }),
      device,
    }),
  );
  return EXIT.ok;
}

export const define: DefineCommand = (command, { shared, finish }) =>
  addAnswerOptions(command.arguments('<file>'))
    .description('print a dump, sequence or snapshot in another form; - is standard input')
    .addOption(
      new Option('--to <format>')
        .choices([...Object.keys(EXPORT_FORMATS), 'names'])
        .default('json'),
    )
    .option('--bus <n>', 'the I2C bus for a script', integerOption(0, 99_999))
    .option(...KEEP_PAUSES)
    .action(async (file: string, own: ConvertOptions) => {
      if (own.to !== 'json') refuseJson(shared(), `--to ${own.to}`);
      finish(await convert(file, own, shared()));
    });
