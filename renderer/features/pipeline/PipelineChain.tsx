import './pipeline.css';
import { ArrowDown, CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { checkPipeline, type CheckedLink, type Finding } from '@shared/analysis/pipeline/check';
import {
  describeLink,
  describePadFormat,
  padAt,
  padDetails,
} from '@shared/analysis/pipeline/describe';
import type { Pipeline, PipelineLink } from '@shared/model/pipeline/schema';
import { CommandButton } from '../../platform/CommandButton';
import { ShellLine } from '../../platform/ShellLine';
import { FailureNote } from '../../ui/FailureNote';

function PadLine({ pipeline, end }: { pipeline: Pipeline; end: PipelineLink['from'] }): ReactNode {
  const pad = padAt(pipeline, end);
  const { node, error } = pipeline.entities.find(({ name }) => name === end.entity) ?? {};
  return (
    <div className="pad">
      <p>
        <strong>{end.entity}</strong>{' '}
        <span className="muted">{[`pad ${end.pad}`, node].filter(Boolean).join(' · ')}</span>
      </p>
      <p>
        {pad?.format ? (
          <samp>{describePadFormat(pad.format)}</samp>
        ) : (
          (error ?? 'Its format is unknown')
        )}{' '}
        <span className="muted">{pad && padDetails(pad).join(' · ')}</span>
      </p>
    </div>
  );
}

function LinkCard({ pipeline, checked }: { pipeline: Pipeline; checked: CheckedLink }): ReactNode {
  const { link, finding } = checked;
  const mark = finding && (finding.isDoubtful ? 'differs' : 'mismatch');
  return (
    <li className="pipeline-link" aria-label={describeLink(link)} data-mark={mark}>
      <PadLine pipeline={pipeline} end={link.from} />
      {mark ? <CircleAlert aria-label={mark} /> : <ArrowDown />}
      <PadLine pipeline={pipeline} end={link.to} />
    </li>
  );
}

function FindingNote({ finding: { problem, mend, isDoubtful } }: { finding: Finding }): ReactNode {
  return (
    <FailureNote
      failure={{ cause: problem, cure: isDoubtful ? 'The driver may allow that.' : undefined }}
    >
      {mend !== undefined && <ShellLine line={mend} />}
    </FailureNote>
  );
}

/**
 * Shows and checks the media links that feed `node`, or that feed any video node if it is unset.
 */
export function PipelineChain({
  pipeline,
  node,
  isLive,
}: {
  pipeline: Pipeline;
  node?: string;
  isLive?: boolean;
}): ReactNode {
  const { links, findings, hasMismatch, verdict } = checkPipeline(pipeline, node);
  const groups = {
    'From the source to the node': links.filter(({ isSideBranch }) => !isSideBranch),
    'Side branches, which the kernel checks too': links.filter(({ isSideBranch }) => isSideBranch),
  };
  const lone =
    links.length === 0
      ? pipeline.entities.filter((each) => node === undefined || each.node === node)
      : [];
  return (
    <div className="scrolling pipeline" role="group" aria-label="Links and formats" tabIndex={0}>
      <p className="verdict" role="status">
        {verdict}.
      </p>
      {isLive && hasMismatch && (
        <CommandButton command="setUpFormats" className="primary">
          Mend the pipeline…
        </CommandButton>
      )}
      {findings.map((finding) => (
        <FindingNote key={finding.problem} finding={finding} />
      ))}
      {lone.map(({ name }) => (
        <PadLine key={name} pipeline={pipeline} end={{ entity: name, pad: 0 }} />
      ))}
      {Object.entries(groups).map(
        ([title, own]) =>
          own.length > 0 && (
            <section key={title}>
              <h2>{title}</h2>
              <ul>
                {own.map((checked) => (
                  <LinkCard
                    key={describeLink(checked.link)}
                    pipeline={pipeline}
                    checked={checked}
                  />
                ))}
              </ul>
            </section>
          ),
      )}
    </div>
  );
}
