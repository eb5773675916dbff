import type { Comparison } from '@shared/analysis/compare/parties';
import { stepsTowards, toMarkdown } from '@shared/analysis/compare/report';
import { refusal } from '@shared/base/failure';
import { exportTargetOf } from '@shared/formats/code/target';
import type { RegisterMap } from '@shared/model/map/map';
import { keepValuesWhole } from '@shared/model/map/whole-values';
import { copyText } from '../../platform/text-output';
import { showAsCode, targetOfName, type CodeSubject } from '../../state/code-subjects';
import { mapOfChip, mapOfSavedChip } from '../../state/maps';
import { useCompare, type Outcome } from './store';

export function mapOfComparison({ a, b }: Comparison): RegisterMap {
  const live = [a, b].find((party) => 'chip' in party);
  return live ? mapOfChip(live.chip.key, live.name) : mapOfSavedChip('list' in a ? b.name : a.name);
}

function requireOutcome(): Outcome {
  const { outcome } = useCompare.getState();
  if (!outcome?.ok) throw refusal('Nothing has been compared yet');
  return outcome.value;
}

export function copyMarkdown(): Promise<void> {
  const { comparisons, labels } = requireOutcome();
  const tables = comparisons.map((each) =>
    toMarkdown(
      each.diff,
      mapOfComparison(each),
      comparisons.length > 1 ? [each.a.name, each.b.name] : labels,
    ),
  );
  return copyText(tables.join('\n'), 'the differences as Markdown');
}

export function differencesAsCode(): void {
  const subjects = requireOutcome().comparisons.flatMap((comparison) =>
    // The likelier wish comes first: to change the live chip.
    ('chip' in comparison.b ? (['a', 'b'] as const) : (['b', 'a'] as const)).map(
      (goal): CodeSubject => {
        const changed = comparison[goal === 'b' ? 'a' : 'b'];
        const live = [changed, comparison[goal]].find((party) => 'chip' in party);
        const map = mapOfComparison(comparison);
        return {
          title: `${goal === 'b' ? 'A into B' : 'B into A'}: ${changed.name}`,
          list: {
            kind: 'sequence',
            name: changed.name,
            steps: keepValuesWhole(stepsTowards(comparison.diff, goal, map), map, live?.chip),
          },
          target: live ? exportTargetOf(live.chip) : targetOfName(changed.name),
        };
      },
    ),
  );
  showAsCode(subjects);
}
