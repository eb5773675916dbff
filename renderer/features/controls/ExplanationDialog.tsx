import type { ReactNode } from 'react';
import {
  describeDriven,
  describeMethod,
  locationOfDriven,
} from '@shared/analysis/controls/explain';
import { formatLocation } from '@shared/model/location';
import { nameAt } from '@shared/model/map/name-at';
import { wireForTrace } from '@shared/model/trace/wire';
import { perform } from '../../platform/notices';
import { chipSource, useSourceInputs } from '../../state/current-source';
import { Dialog } from '../../ui/Dialog';
import { PreviewTable } from '../../ui/PreviewTable';
import { addEntries, entriesToAdd } from './name-registers';
import { useExplained } from './explain';

function close(): void {
  useExplained.setState({ explained: undefined });
}

export function ExplanationDialog(): ReactNode {
  const explained = useExplained((state) => state.explained);
  useSourceInputs();
  const source = explained && chipSource(explained.chip);
  if (!source) return null;
  const { explanation } = explained;
  const { control, tried, driven, alsoWritten } = explanation;
  const addressBytes = wireForTrace(source.chip)?.addressBytes;
  const unnamed = entriesToAdd(source, explanation);
  function rowAt(index: number): string[] {
    const each = driven[index]!;
    const { bits, values } = describeDriven(each);
    const order = each.byteOrder === 'little' ? ', low byte first' : '';
    return [
      locationOfDriven(each, addressBytes),
      nameAt(source!.map, each.address) ?? '',
      bits,
      ...values,
      (each.formula ?? 'no simple rule') + order,
    ];
  }
  return (
    <Dialog className="wide" title={`What ${control} drives`} onClose={close}>
      <div className="form">
        {driven.length > 0 && (
          <PreviewTable
            title="Registers that change with it"
            headings={[
              'Registers',
              'Name',
              'Bits',
              ...tried.map((value) => `At ${value}`),
              'Value',
            ]}
            length={driven.length}
            rowAt={rowAt}
          />
        )}
        {alsoWritten.length > 0 && (
          <p>
            Also written, with the same values each time:{' '}
            {alsoWritten.map((address) => formatLocation(address, addressBytes)).join(', ')}.
          </p>
        )}
        <p>{describeMethod(explanation)} The controls are as they were.</p>
        <div className="actions">
          <button onClick={close}>Done</button>
          {unnamed.length > 0 && (
            <button
              className="primary"
              onClick={() => perform(() => addEntries(source, unnamed).then(close))}
            >
              Name them after the control
            </button>
          )}
        </div>
      </div>
    </Dialog>
  );
}
