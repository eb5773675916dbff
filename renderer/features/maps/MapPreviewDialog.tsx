import type { ReactNode } from 'react';
import { formatBits } from '@shared/base/bits';
import { attempt } from '@shared/base/failure';
import { count } from '@shared/base/text';
import { placeValue, sizeOf } from '@shared/model/value-placement';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { addressText } from '../../state/address-text';
import { assignMap } from '../../state/open-files';
import type { Source } from '../../state/source';
import { setView } from '../../state/view';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import { IgnoredLines } from '../../ui/IgnoredLines';
import { PreviewTable } from '../../ui/PreviewTable';
import { useMapPreview } from './preview';

export function MapPreviewDialog({ source }: { source: Source }): ReactNode {
  const { chip, file } = source;
  const preview = useMapPreview((state) => state.preview);
  if (!preview) return null;
  const { path, name, format, map, ignored, unsized, tables, table, mustChoose } = preview;
  const fields = map.registers.reduce((sum, register) => sum + register.fields.length, 0);

  async function chooseTable(wanted: string): Promise<void> {
    useMapPreview.setState({
      preview: await call('readAsMap', { path, table: wanted || undefined }),
    });
  }

  async function assign(): Promise<void> {
    if (chip) await call('assignMap', { chip: chip.key, map: 'previewed' });
    else assignMap(file!.path, { path, table }, map);
    useMapPreview.setState({ preview: undefined });
    setView(source, 'names');
  }

  return (
    <Dialog
      className="wide"
      title={`${name} as the map of ${chip?.name ?? file!.name}`}
      onClose={() => useMapPreview.setState({ preview: undefined })}
    >
      <Form submitLabel="Use this map" onSubmit={assign}>
        {tables && (
          <Choice
            label="Which map or page?"
            value={table ?? ''}
            options={[...(mustChoose ? [] : ['']), ...tables].map((each) => [each, each || 'All'])}
            onChange={({ target }) => reporting(chooseTable(target.value))}
          />
        )}
        <p>
          Read as {format}.
          {chip &&
            ' Its registers are read when they are on screen, and the file is read again whenever it changes.'}
          {unsized && ' A name of unknown width stands for one register.'}
        </p>
        <PreviewTable
          title={`${count(map.registers.length, 'register')}, ${count(fields, 'field')}`}
          headings={['Address', 'Name', 'Bits', 'Fields']}
          length={map.registers.length}
          rowAt={(index) => {
            const register = map.registers[index]!;
            const placed = attempt(() => chip && sizeOf(placeValue(chip, register)));
            const size = (placed.ok && placed.value) || register.size;
            // If the map file gives no width, a named value may span several 8-bit registers, so do
            // not claim that it has 8 bits.
            const isKnown = size > 1 || !unsized?.has(register.address);
            const order = register.byteOrder === 'little' ? ', low byte first' : '';
            return [
              addressText(source, register.address),
              register.name,
              isKnown ? `${size * 8}${order}` : 'unknown',
              register.fields.map((field) => field.name + formatBits(field)).join(' '),
            ];
          }}
        />
        <IgnoredLines ignored={ignored} isFolded />
      </Form>
    </Dialog>
  );
}
