import './controls.css';
import { RefreshCw } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import type { ControlList } from '@shared/model/control';
import { powerProblem } from '@shared/model/power';
import { CommandButton } from '../../platform/CommandButton';
import { perform } from '../../platform/notices';
import { forgetControls, readControls, setControl, useControls } from '../../state/controls';
import { useHost } from '../../state/host';
import type { LiveSource } from '../../state/source';
import { FailureNote } from '../../ui/FailureNote';
import { ControlRow } from './ControlRow';
import { explainControl } from './explain';

const FOLLOW_MS = 500;

/**
 * Reads all of a chip's controls once, then polls only the values that the kernel has cached, so
 * that the polling causes no access to the chip.
 */
function useFollowedControls(source: LiveSource): void {
  const isReady = useHost(({ status }) => status === 'ready');
  const first = useRef(source);
  useEffect(() => {
    if (!isReady) return;
    const own = first.current;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isShown = true;
    async function follow(quietly: boolean): Promise<void> {
      await readControls(own, quietly);
      if (isShown) timer = setTimeout(() => void follow(true), FOLLOW_MS);
    }
    void follow(false);
    return () => {
      isShown = false;
      clearTimeout(timer);
      forgetControls(own);
    };
  }, [isReady]);
}

function List({ source, list }: { source: LiveSource; list: ControlList }): ReactNode {
  if (list.controls.length === 0) return <p className="hint">Its driver has no controls.</p>;
  return (
    <>
      {list.isOfCard && (
        <p className="caution">
          The chip has no node of its own, so these are all the controls of {list.node}.
        </p>
      )}
      {powerProblem(source.chip.power) && (
        <p className="caution">
          The chip is powered down. Its driver accepts new values, but writes them to the chip only
          later.
        </p>
      )}
      {list.controls.map((control) => (
        <ControlRow
          key={control.id}
          control={control}
          onSet={(value) => setControl(source, control, value)}
          onExplain={() => perform(() => explainControl(source, control))}
        />
      ))}
    </>
  );
}

export function ControlsPanel({
  source,
  fixOf,
}: {
  source: LiveSource;
  fixOf: (failure: Failure) => ReactNode;
}): ReactNode {
  useFollowedControls(source);
  const list = useControls(({ lists }) => lists[source.id]);
  return (
    <aside className="controls" aria-label="Controls" tabIndex={-1}>
      <header className="pane-header">
        <span className="muted subtitle">{list?.ok && `Of ${list.value.node}`}</span>
        <span className="spacer" />
        {list?.ok && list.value.node.includes('subdev') && (
          <CommandButton command="checkDriver" className="small">
            Check…
          </CommandButton>
        )}
        <button
          className="plain"
          aria-label="Read the controls again"
          title="Read them again, the volatile ones too"
          onClick={() => perform(() => readControls(source))}
        >
          <RefreshCw />
        </button>
      </header>
      <div className="scrolling">
        {list?.ok && <List source={source} list={list.value} />}
        {list?.ok === false && (
          <FailureNote failure={list.failure}>{fixOf(list.failure)}</FailureNote>
        )}
      </div>
    </aside>
  );
}
