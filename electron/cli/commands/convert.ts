import { expressible } from '@shared/export-target';
import { refusal } from '@shared/failure';
import { exportSteps, type ExportFormat } from '@shared/exports/export-steps';
import { busAddressInName } from '@shared/i2c';
import type { Answers, StepList } from '@shared/imports/imported';
import { formatSnapshot } from '@shared/snapshot/write';
import { stepsOfBlock } from '@shared/steps';
import { count } from '@shared/text';
import type { SharedOptions } from '../options';
import { EXIT, print, tell } from '../output';
import { partiesOfFile, readValuesFile } from '../values-file';

export interface ConvertOptions extends Answers {
  to: ExportFormat;
  bus?: number;
}

export async function convert(
  file: string,
  own: ConvertOptions,
  shared: SharedOptions,
): Promise<number> {
  const { addressBits, valueBits, byteOrder, device } = shared;
  const content = await readValuesFile(file, { ...own, addressBits });
  if (content.kind === 'snapshot' && own.to === 'json' && own.table === undefined) {
    print(formatSnapshot(content.snapshot));
    return EXIT.ok;
  }
  const parties = partiesOfFile(content, file, own.table);
  const [party] = parties;
  if (!party || 'chip' in party) throw refusal('The snapshot has no registers');
  if (parties.length > 1) {
    throw refusal(
      'The snapshot has several chips',
      `Pick one with --table: ${parties.map(({ name }) => name).join(', ')}.`,
    );
  }
  const place = busAddressInName(party.name);
  const list: StepList =
    'list' in party
      ? party.list
      : {
          kind: 'dump',
          name: party.name,
          bus: place?.bus,
          busAddress: place?.address,
          steps: stepsOfBlock(party.saved.registers),
        };
  const { list: kept, leftOut } = expressible(list, own.to);
  if (list.kind === 'dump' && !['csv', 'json'].includes(own.to)) {
    tell(
      'note: this code writes every register, read-only and changing ones too; "regscope apply" leaves those out',
    );
  }
  if (leftOut > 0) tell(`${count(leftOut, 'failed or skipped register')} left out`);
  print(
    exportSteps(kept, own.to, {
      bus: own.bus,
      busAddress: own.busAddress,
      addressBits,
      valueBits,
      byteOrder,
      device,
    }),
  );
  return EXIT.ok;
}
