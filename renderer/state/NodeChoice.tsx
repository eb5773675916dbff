import type { ReactNode } from 'react';
import { fileName } from '../ui/format';
import { captureNodes, useCaptureNodes, useShownNode } from './capture-nodes';
import { isStreamOn, useStream } from './stream';

function choose(chosen: string): void {
  useCaptureNodes.setState({ chosen });
  useStream.setState({ failure: undefined });
}

export function NodeChoice(): ReactNode {
  const shown = useShownNode();
  const isBusy = useStream(isStreamOn);
  return (
    <select
      className="small node-choice"
      aria-label="Capture node"
      disabled={isBusy}
      value={shown ?? ''}
      onChange={({ target }) => choose(target.value)}
    >
      {shown === undefined && <option value="">No node</option>}
      {captureNodes().map(({ node, name }) => (
        <option key={node} value={node}>
          {fileName(node)}: {name}
        </option>
      ))}
    </select>
  );
}
