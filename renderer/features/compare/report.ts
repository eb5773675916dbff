import type { LabelledParty } from '@shared/analysis/compare/parties';
import { describeSelectors, patchTowards } from '@shared/analysis/compare/patch';
import { toMarkdown } from '@shared/analysis/compare/report';
import { countingValues, groupByValue } from '@shared/analysis/compare/value-rows';
import { exportTargetOf } from '@shared/formats/code/target';
import { keepValuesWhole } from '@shared/model/map/whole-values';
import { copyText } from '../../platform/output';
import { showAsCode, targetOfFile, type CodeSubject } from '../../state/code-subjects';
import { addressBytesIn, mapOfComparison, rowWriterOf } from './sides';
import { useCompare, type Outcome } from './store';

export function shownOutcome(): Outcome | undefined {
  const { outcome } = useCompare.getState();
  return outcome?.ok ? outcome.value : undefined;
}

/** Returns sides A and B of the comparison on screen. */
export function shownSides(): [LabelledParty, LabelledParty] {
  const { comparisons, labels } = shownOutcome()!;
  const { a, b } = comparisons[useCompare.getState().shown]!;
  return [
    { label: labels[0], party: a },
    { label: labels[1], party: b },
  ];
}

export function copyMarkdown(): Promise<void> {
  const { comparisons, labels } = shownOutcome()!;
  const tables = comparisons.map((each) => {
    const { a, b, diff } = each;
    const map = mapOfComparison(each);
    const values = groupByValue(diff, map);
    const rows = values.map(rowWriterOf(each, map));
    return toMarkdown(
      countingValues(diff, values),
      map,
      comparisons.length > 1 ? [a.name, b.name] : labels,
      rows,
    );
  });
  return copyText(tables.join('\n'), 'the differences as Markdown');
}

export function differencesAsCode(): void {
  const subjects = shownOutcome()!.comparisons.flatMap((comparison) =>
    // Offer code for both "make A like B" and "make B like A". The one that changes the live chip
    // comes first, since that is the usual goal.
    ('chip' in comparison.b ? (['a', 'b'] as const) : (['b', 'a'] as const)).map(
      (goal): CodeSubject => {
        const changed = comparison[goal === 'b' ? 'a' : 'b'];
        const live = [changed, comparison[goal]].find((party) => 'chip' in party);
        const map = mapOfComparison(comparison);
        const patch = patchTowards(comparison.diff, goal, map, comparison.paging);
        return {
          remark: describeSelectors(patch, addressBytesIn(comparison)),
          title: `${goal === 'b' ? 'Make A like B' : 'Make B like A'}: ${changed.name}`,
          list: {
            kind: 'sequence',
            name: changed.name,
            steps: keepValuesWhole(patch.steps, map, live?.chip),
          },
          target: live ? exportTargetOf(live.chip) : targetOfFile(changed.name, comparison.paging),
        };
      },
    ),
  );
  showAsCode(subjects);
}
