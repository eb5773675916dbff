import './pipeline.css';
import { useEffect, useState, type ReactNode } from 'react';
import { checkPipeline } from '@shared/analysis/pipeline/check';
import { changeRows } from '@shared/analysis/pipeline/describe';
import { attemptAsync, describeFailure, type Failure } from '@shared/base/failure';
import type { Pipeline, PipelineLink } from '@shared/model/pipeline/schema';
import {
  describeSize,
  describeSizeRange,
  parseSize,
  type FormatChange,
  type FormatOutcome,
  type FormatPlan,
} from '@shared/model/pipeline/set-up';
import { call } from '../../platform/ipc';
import { perform } from '../../platform/notices';
import { closeDialog } from '../../state/navigation';
import { allowWrites, useWrites } from '../../state/write-log';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { FailureNote } from '../../ui/FailureNote';
import { Form } from '../../ui/Form';
import { PreviewTable } from '../../ui/PreviewTable';
import { canBeUndone, setFormats } from './set-formats';

/** What the user has chosen so far. The size is text, since it may be half typed. */
interface Wish {
  code?: string;
  size?: string;
  fourcc?: string;
}

interface ChangesProps {
  title: string;
  links: PipelineLink[];
  changes: FormatChange[];
  pipeline: Pipeline;
  node: string;
}

function Changes({ title, links, changes, pipeline, node }: ChangesProps): ReactNode {
  const { findings, verdict } = checkPipeline(pipeline, node);
  const rows = changeRows({ links, changes }, pipeline);
  return (
    <>
      {rows.length > 0 && (
        <PreviewTable
          title={title}
          headings={[links.length > 0 ? 'Link, pad or node' : 'Pad or node', 'Before', 'After']}
          length={rows.length}
          rowAt={(index) => rows[index]!}
        />
      )}
      <p role="status">
        {rows.length > 0 ? 'With these formats' : 'Nothing to change'}: {verdict.toLowerCase()}.
      </p>
      {findings.map(({ problem }) => (
        <p key={problem} className="caution">
          {problem}.
        </p>
      ))}
    </>
  );
}

function optionsOf(listed: string[], current: string): [string, string][] {
  return [...new Set([...listed, current])].map((each) => [each, each]);
}

interface ChoicesProps {
  plan: FormatPlan;
  wish: Wish;
  node: string;
  onChange: (wish: Wish) => void;
}

function Choices({ plan: { choices, chosen }, wish, node, onChange }: ChoicesProps): ReactNode {
  const { source, codes, sizes, fourccs } = choices;
  const listed = sizes.map(describeSizeRange);
  const size = wish.size ?? describeSize(chosen.size!);
  const hasModes = listed.length > 0 && listed.every((each) => !each.includes(' '));
  const setSize = (text: string): void => onChange({ ...wish, size: text });
  return (
    <div className="form-row">
      {chosen.code !== undefined && (
        <Choice
          autoFocus
          label={`Bus code of ${source}`}
          value={wish.code ?? chosen.code}
          options={optionsOf(codes, chosen.code)}
          // The modes and the pixel formats on offer depend on the bus code.
          onChange={({ target }) =>
            onChange({ code: target.value, size: hasModes ? undefined : wish.size })
          }
        />
      )}
      {hasModes ? (
        <Choice
          label="Size"
          value={size}
          options={optionsOf(listed, size)}
          onChange={({ target }) => setSize(target.value)}
        />
      ) : (
        <label>
          {['Size', ...listed].join(', ')}
          <input className="mono" value={size} onChange={({ target }) => setSize(target.value)} />
        </label>
      )}
      <Choice
        label={`Pixel format of ${node}`}
        value={wish.fourcc ?? chosen.fourcc}
        options={optionsOf(fourccs, chosen.fourcc!)}
        onChange={({ target }) => onChange({ ...wish, fourcc: target.value })}
      />
    </div>
  );
}

interface Planned {
  /** The wish that the latest answer is for. */
  wish?: Wish;
  /** The latest plan that succeeded. Its lists stay on screen while another wish is refused. */
  plan?: FormatPlan;
  failure?: Failure;
}

function usePlan(node: string, wish: Wish): Planned {
  const [planned, setPlanned] = useState<Planned>({});
  useEffect(() => {
    let isWanted = true;
    const ask = (): Promise<FormatPlan> =>
      call('planFormats', {
        node,
        ...wish,
        size: wish.size === undefined ? undefined : parseSize(wish.size),
      });
    void attemptAsync(ask).then((answer) => {
      if (!isWanted) return;
      setPlanned(({ plan }) =>
        answer.ok ? { wish, plan: answer.value } : { wish, plan, failure: answer.failure },
      );
    });
    return () => void (isWanted = false);
  }, [node, wish]);
  return planned;
}

function Planning({
  node,
  onSet,
}: {
  node: string;
  onSet: (made?: FormatOutcome) => void;
}): ReactNode {
  const [wish, setWish] = useState<Wish>({});
  const { plan, failure, wish: answered } = usePlan(node, wish);
  const areWritesOn = useWrites((state) => state.allowed);
  const isBusy = useWrites((state) => state.underWay > 0);
  if (!plan) return failure ? <FailureNote failure={failure} /> : <p>Asking the drivers…</p>;
  const { links, changes } = plan;
  const isReady = answered === wish && !failure && links.length + changes.length > 0;
  return (
    <Form
      submitLabel={links.length > 0 ? 'Set the links and formats' : 'Set the formats'}
      disabled={!isReady || !areWritesOn || isBusy}
      onSubmit={async () => onSet((await setFormats(node, { links, settings: changes }))?.outcome)}
      actions={
        !areWritesOn && (
          <button type="button" onClick={() => perform(() => allowWrites(true))}>
            Switch writes on
          </button>
        )
      }
    >
      <Choices plan={plan} wish={wish} node={node} onChange={setWish} />
      {failure ? (
        <p className="field-error">{describeFailure(failure)}</p>
      ) : (
        <Changes
          title="What will change"
          links={links}
          changes={changes}
          pipeline={plan.predicted}
          node={node}
        />
      )}
      <p>A sensor's driver may reset its exposure and blanking when it gets a format.</p>
    </Form>
  );
}

/** Lets the user choose the formats that feed a node, and shows the changes before and after. */
export function FormatDialog({ node }: { node: string }): ReactNode {
  const [made, setMade] = useState<FormatOutcome>();
  return (
    <Dialog className="wide" title={`Formats for ${node}`} onClose={closeDialog}>
      {made ? (
        <div className="form">
          {made.failure && <FailureNote failure={made.failure} />}
          <Changes title="What the drivers accepted" {...made} node={node} />
          <div className="actions">
            <button className="primary" autoFocus onClick={closeDialog}>
              Done
            </button>
            {canBeUndone(made) && <span className="muted">Ctrl+Z then takes it back.</span>}
          </div>
        </div>
      ) : (
        <Planning node={node} onSet={(outcome) => (outcome ? setMade(outcome) : closeDialog())} />
      )}
    </Dialog>
  );
}
