import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeTotals, VERDICT_LABELS } from '@shared/analysis/driver-check/as-text';
import { VERDICTS, type DriverCheck, type RuleResult } from '@shared/model/driver-check';

function Row({ rule }: { rule: RuleResult }): ReactNode {
  const { verdict, question, detail, evidence = [], change, source } = rule;
  return (
    <details data-verdict={verdict} open={verdict === 'fail'}>
      <summary>
        <span className="verdict-label">{VERDICT_LABELS[verdict]}</span>
        <span>
          <b>{question}</b> <span className="muted">{detail}</span>
        </span>
        <ChevronRight />
      </summary>
      {evidence.map((text) => (
        <p key={text} className="mono">
          {text}
        </p>
      ))}
      {change !== undefined && <p>To change: {change}</p>}
      <p className="muted">See {source}.</p>
    </details>
  );
}

/** Lists a check's rules, with the failures first. */
export function Verdicts({ check }: { check: DriverCheck }): ReactNode {
  const rules = VERDICTS.flatMap((verdict) =>
    check.rules.filter((rule) => rule.verdict === verdict),
  );
  return (
    <>
      <h3 role="status">{describeTotals(check)}</h3>
      <section className="verdicts" aria-label="Rules">
        {rules.map((rule) => (
          <Row key={`${rule.id} ${rule.verdict}`} rule={rule} />
        ))}
      </section>
    </>
  );
}
