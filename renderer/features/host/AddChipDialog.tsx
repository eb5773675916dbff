import type { ReactNode } from 'react';
import { refusal } from '@shared/base/failure';
import { parseBusAddress } from '@shared/model/bus-address';
import type { Chip } from '@shared/model/chip';
import { addI2cChip } from '../../state/chip-settings';
import { EntryOptions } from '../../state/EntryOptions';
import { closeDialog } from '../../state/navigation';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';

/** `chip` is the one on screen. If its address is what is missing, the dialog begins with it. */
export function AddChipDialog({ chip }: { chip?: Chip }): ReactNode {
  const bus = chip?.unplacedOnBus;
  async function submit(field: (name: string) => string): Promise<void> {
    const place = parseBusAddress(field('place'));
    if (!place)
      throw refusal('Write it as BUS:ADDR', 'For example 10:0x36: the bus, and the 7-bit address.');
    await addI2cChip({ ...place, chip: field('entry') || undefined });
    closeDialog();
  }
  return (
    <Dialog title="Add an I2C chip" onClose={closeDialog}>
      <Form submitLabel="Add" onSubmit={submit}>
        <p>
          For a chip that is not listed, such as one whose driver failed to bind. Regscope never
          scans a bus.
        </p>
        <label>
          Bus and 7-bit address
          <input
            name="place"
            className="mono"
            placeholder="10:0x36"
            defaultValue={bus === undefined ? '' : `${bus}:0x`}
          />
        </label>
        <label>
          Chip
          <select name="entry" defaultValue={bus === undefined ? '' : chip?.entry}>
            <option value="">Not in the library, or as the kernel says</option>
            <EntryOptions />
          </select>
        </label>
      </Form>
    </Dialog>
  );
}
