import './findings.css';
import type { ReactNode } from 'react';
import { describeObservation } from '@shared/analysis/logs/findings';
import type { LogFinding } from '@shared/model/receivers/receiver-report';
import { Facts } from '../ui/Facts';

/** Shows what was seen of one device, apart from what that is likely to mean. */
export function FindingSection({ finding }: { finding: LogFinding }): ReactNode {
  const { name, observed, likely } = finding;
  const paragraphs = (texts: string[]): ReactNode =>
    texts.length > 0 && texts.map((text) => <p key={text}>{text}</p>);
  return (
    <section className="log-finding" aria-label={name}>
      <h3>{name}</h3>
      <Facts
        facts={{ Seen: paragraphs(observed.map(describeObservation)), Likely: paragraphs(likely) }}
      />
    </section>
  );
}
