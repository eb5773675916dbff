import type { ReactNode } from 'react';
import {
  describeSettingDifference,
  type SettingDifference,
} from '@shared/analysis/compare/settings';
import type { Comparison } from '@shared/analysis/compare/parties';
import { count } from '@shared/base/text';
import { CommandButton } from '../../platform/CommandButton';
import { runCommand } from '../../platform/run-command';
import { goToPlace } from '../../state/navigation';
import { assignChip } from '../../state/open-files';
import { useWrites } from '../../state/write-log';
import { sourcesOf } from './sides';

/** Says so once a live side has been written since it was read. */
export function OutOfDate({
  comparison,
  takenAt,
}: {
  comparison: Comparison;
  takenAt: number;
}): ReactNode {
  const chips = [comparison.a, comparison.b].flatMap((party) =>
    'chip' in party ? party.name : [],
  );
  const written = useWrites(({ entries }) =>
    entries.find(({ time, target }) => time >= takenAt && chips.includes(target)),
  );
  if (!written) return null;
  return (
    <div className="caution out-of-date">
      <p className="spacer">Out of date: {written.target} has been written since it was read.</p>
      <CommandButton command="runComparison" className="small">
        Compare again
      </CommandButton>
    </div>
  );
}

/** Leads to Apply, if one side is a file and the other a chip that can be written. */
export function ApplyButton({ comparison }: { comparison: Comparison }): ReactNode {
  const sides = Object.values(sourcesOf(comparison));
  const saved = sides.find((side) => side?.file);
  const chip = sides.find((side) => side?.chip?.writable)?.chip;
  if (!saved || !chip || saved.file!.busAddress !== undefined) return null;
  const apply = (): void => {
    assignChip(saved.file!.path, chip.key);
    goToPlace(saved.place);
    runCommand('apply');
  };
  return (
    <button className="small" title={`Apply ${saved.file!.name} to ${chip.name}`} onClick={apply}>
      Apply…
    </button>
  );
}

const WORDS = {
  Controls: { same: 'The controls are the same.', noun: 'control' },
  Pipeline: { same: 'The pipelines are the same.', noun: 'pipeline setting' },
};

export function SettingDifferences({
  of,
  differences,
}: {
  of: keyof typeof WORDS;
  differences?: SettingDifference[];
}): ReactNode {
  if (!differences) return null;
  const { same, noun } = WORDS[of];
  return (
    <div className="info-bar setting-differences" role="note" aria-label={of} tabIndex={0}>
      <span>
        {differences.length === 0 ? same : `${count(differences.length, noun)} with another value:`}
        {differences.map((each) => (
          <p key={each.name} className="mono">
            {describeSettingDifference(each)}
          </p>
        ))}
      </span>
    </div>
  );
}
