// The parts of the view that show a search's plan.
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { sidesOf } from '@shared/analysis/bisect/report';
import { count, grouped } from '@shared/base/text';
import type { BisectPlan } from '@shared/model/bisect';
import { formatLocation } from '@shared/model/location';
import { perform } from '../../platform/notices';
import { Choice } from '../../ui/Choice';
import { Fold } from '../../ui/Fold';
import { PreviewTable } from '../../ui/PreviewTable';
import { chipsForTrials, plan } from './planning';
import type { Setup } from './store';

/** The choices that the plan is made from. Changing one reads the chip again. */
export function SetupFields({ setup }: { setup: Setup }): ReactNode {
  const chips = chipsForTrials().map(({ key, name }): [string, string] => [key, name]);
  function leaveOut(text: string): void {
    if (text.trim() !== setup.skipped) perform(() => plan({ skipped: text.trim() }));
  }
  return (
    <div className="form-row">
      <Choice
        label="The side that works"
        value={setup.good}
        options={setup.sides.map(({ label }, index) => [index, label])}
        onChange={({ target }) => perform(() => plan({ good: Number(target.value) }))}
      />
      <Choice
        label="Try on"
        value={setup.chip ?? ''}
        options={setup.chip === undefined ? [['', 'Choose…'], ...chips] : chips}
        onChange={({ target }) => perform(() => plan({ chip: target.value }))}
      />
      <label>
        Leave out, in hex
        <input
          className="mono"
          size={14}
          placeholder="10-1f, 80"
          defaultValue={setup.skipped}
          onBlur={({ target }) => leaveOut(target.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && leaveOut(currentTarget.value)}
        />
      </label>
    </div>
  );
}

export function Warnings({ plan: { warnings } }: { plan: BisectPlan }): ReactNode {
  return warnings.map((warning) => (
    <div key={warning} className="caution">
      <TriangleAlert />
      <p>{warning}.</p>
    </div>
  ));
}

interface ListsProps {
  plan: BisectPlan;
  addressBytes?: number;
  isFolded: boolean;
}

export function PlanLists({
  plan: { candidates, leftOut },
  addressBytes,
  isFolded,
}: ListsProps): ReactNode {
  const lists = [
    candidates.length > 0 && (
      <PreviewTable
        key="candidates"
        title="Candidates"
        headings={['Address', 'Name', 'Good', 'Bad']}
        length={candidates.length}
        rowAt={(index) => {
          const { address, name = '' } = candidates[index]!;
          return [
            formatLocation(address, addressBytes),
            name,
            ...Object.values(sidesOf(candidates[index]!)),
          ];
        }}
      />
    ),
    leftOut.length > 0 && (
      <PreviewTable
        key="leftOut"
        title="Left out"
        headings={['Address', 'Name', 'Since']}
        length={leftOut.length}
        rowAt={(index) => {
          const { address, name = '', reason } = leftOut[index]!;
          return [formatLocation(address, addressBytes), name, reason];
        }}
      />
    ),
  ];
  if (!isFolded) return lists;
  const summary = `${count(candidates.length, 'candidate')}, ${grouped(leftOut.length)} left out`;
  return (
    <Fold summary={summary}>
      <div className="form">{lists}</div>
    </Fold>
  );
}
