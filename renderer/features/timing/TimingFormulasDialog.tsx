import type { ReactNode } from 'react';
import { libraryFormulas, recipesFor } from '@shared/analysis/timing/programmed';
import { TIMING_FIGURES, TIMING_FORMULAS } from '@shared/model/timing';
import { call } from '../../platform/ipc';
import { closeDialog } from '../../state/navigation';
import type { LiveSource } from '../../state/source';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import { ownFormulas } from './formulas';

async function save({ chip, map }: LiveSource, field: (name: string) => string): Promise<void> {
  const given = TIMING_FIGURES.filter((figure) => field(figure) !== '');
  const formulas = Object.fromEntries(given.map((figure) => [figure, field(figure)]));
  recipesFor(chip, map, formulas);
  await call('saveTimingFormulas', { chip: chip.key, formulas });
  closeDialog();
}

export function TimingFormulasDialog({ source }: { source: LiveSource }): ReactNode {
  const [own, library] = [ownFormulas(source.chip), libraryFormulas(source.chip)];
  return (
    <Dialog className="wide" title={`Timing formulas of ${source.name}`} onClose={closeDialog}>
      <Form submitLabel="Save" onSubmit={(field) => save(source, field)}>
        <p>
          Use names from the map, or addresses in brackets, as in{' '}
          <code>24e6 / PRE_DIV * [0x307] / 2</code>. An empty field keeps the library's formula.
        </p>
        {TIMING_FIGURES.map((figure) => (
          <label key={figure} className="timing-formula">
            {TIMING_FORMULAS[figure]}
            <input
              className="mono"
              name={figure}
              defaultValue={own[figure]}
              placeholder={library[figure]}
            />
          </label>
        ))}
      </Form>
    </Dialog>
  );
}
