import type { ReactNode } from 'react';
import type { CaptureNode } from '@shared/model/picture/frame';
import { fileName } from '../ui/format';
import { captureNodes, chooseNode, useShownNode } from './capture-nodes';
import { isStreamOn, useStream } from './stream';

function choose(node: string): void {
  chooseNode(node);
  useStream.setState({ failure: undefined });
}

interface SelectProps {
  nodes: CaptureNode[];
  shown?: string;
  disabled?: boolean;
  onChoose: (node: string) => void;
}

export function NodeSelect({ nodes, shown, disabled, onChoose }: SelectProps): ReactNode {
  return (
    <select
      className="small node-choice"
      aria-label="Capture node"
      disabled={disabled}
      value={shown ?? ''}
      onChange={({ target }) => onChoose(target.value)}
    >
      {shown === undefined && <option value="">No node</option>}
      {nodes.map((each) => (
        <option key={each.node} value={each.node}>
          {fileName(each.node)}: {each.name}
        </option>
      ))}
    </select>
  );
}

/** Chooses the node of the right pane. */
export function NodeChoice(): ReactNode {
  const shown = useShownNode();
  const isBusy = useStream(isStreamOn);
  return <NodeSelect nodes={captureNodes()} shown={shown} disabled={isBusy} onChoose={choose} />;
}
