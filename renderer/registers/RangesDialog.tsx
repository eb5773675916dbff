import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { attemptAsync, describeFailure, refusal } from '@shared/failure';
import { hostId } from '@shared/host';
import { buildLayout, usualSize } from '@shared/layout';
import type { Chip, ChipSettings } from '@shared/model';
import { parseHex } from '@shared/numbers';
import { formatSpans, parseSpans } from '@shared/ranges';
import { call } from '../app/api';
import { closeDialog, focusRegion } from '../app/navigation';
import { useSettings } from '../app/settings';
import { useHost } from '../host/store';
import { Dialog } from '../ui/Dialog';

export function savedChipSettings(chip: Chip): ChipSettings {
  const id = hostId(useHost.getState().host);
  return useSettings.getState().hosts[id]?.chips[chip.key] ?? {};
}

async function save(chip: Chip, form: FormData): Promise<void> {
  const number = (name: string): number | undefined => Number(form.get(name)) || undefined;
  const spans = parseSpans(form.get('ranges') as string, parseHex);
  if (spans.length === 0 && !chip.profile) throw refusal('Give a range, such as 0x00-0xff');
  const settings: ChipSettings = {
    ...savedChipSettings(chip),
    ranges: formatSpans(spans) || undefined,
    step: number('step'),
    valueBits: number('valueBits'),
  };
  // The engine would ignore ranges that it cannot use, so find their faults here.
  buildLayout(chip.kind, chip.profile ? { ranges: chip.layout.reach } : undefined, settings);
  await call('configureChip', { chip: chip.key, settings });
}

export function RangesForm({ chip }: { chip: Chip }): ReactNode {
  const [error, setError] = useState<string>();
  const saved = savedChipSettings(chip);

  async function submit(event: SyntheticEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const result = await attemptAsync(() => save(chip, form));
    if (!result.ok) return setError(describeFailure(result.failure));
    closeDialog();
    focusRegion('[role=grid]');
  }

  return (
    <form className="form" onSubmit={(event) => void submit(event)}>
      <p>
        {chip.profile
          ? `The driver can reach ${formatSpans(chip.layout.reach)}. Leave the field empty for the profile's ranges.`
          : 'Regscope has no profile for this chip and never probes: a read outside its map can wrap, clear flags or hang the board. Give the ranges from its datasheet or driver; they are remembered.'}
      </p>
      <label>
        Ranges, in hex
        <input
          name="ranges"
          className="mono"
          defaultValue={saved.ranges}
          placeholder="0x00-0xff, 0x3000-0x30ff"
        />
      </label>
      {!chip.profile && (
        <div className="form-row">
          <label>
            Step
            <select name="step" defaultValue={saved.step ?? usualSize(chip.kind)}>
              {[1, 2, 4, 8].map((step) => (
                <option key={step}>{step}</option>
              ))}
            </select>
          </label>
          <label>
            Register width
            <select name="valueBits" defaultValue={saved.valueBits ?? ''}>
              <option value="">As the driver reports</option>
              {[8, 16, 32, 64].map((bits) => (
                <option key={bits} value={bits}>
                  {bits} bits
                </option>
              ))}
            </select>
          </label>
        </div>
      )}
      {error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
      <div className="actions">
        <button className="primary">Show registers</button>
      </div>
    </form>
  );
}

export function RangesDialog({ chip }: { chip: Chip }): ReactNode {
  return (
    <Dialog title={`Address ranges of ${chip.name}`}>
      <RangesForm chip={chip} />
    </Dialog>
  );
}
