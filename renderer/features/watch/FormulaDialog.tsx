import { useRef, useState, type ReactNode } from 'react';
import { attempt, refusal } from '@shared/base/failure';
import { FUNCTION_NAMES } from '@shared/model/formula';
import { call } from '../../platform/ipc';
import { useNavigation } from '../../state/navigation';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import { valueText } from './lane-text';
import { nameInFormula, pinLanes, resolveFormula, savedFormulas, type FormulaLane } from './lanes';
import { shownValue } from './shown-value';
import { useWatch } from './store';

const LONGEST_NAME = 60;

function close(): void {
  useWatch.setState({ editedFormula: undefined });
}

async function save(earlierName: string, name: string, text: string): Promise<void> {
  resolveFormula(text, pinLanes());
  const formulas = savedFormulas();
  if (name === '') throw refusal('Give it a name');
  if (name !== earlierName && formulas.some((other) => other.name === name))
    throw refusal('Another formula has that name');
  const edited = formulas.map((each) => (each.name === earlierName ? { name, text } : each));
  await call('saveWatches', {
    formulas: earlierName === '' ? [...formulas, { name, text }] : edited,
  });
  useNavigation.setState({ dockTab: 'watch' });
  close();
}

function Preview({ text }: { text: string }): ReactNode {
  const resolved = attempt(() => resolveFormula(text, pinLanes()));
  const lane: FormulaLane = { kind: 'formula', id: '', label: '', text, resolved };
  const { value } = shownValue(lane);
  return (
    <output className="mono">{value === undefined ? '' : `= ${valueText(lane, value)}`}</output>
  );
}

function OpenDialog({ name }: { name: string }): ReactNode {
  const pins = pinLanes();
  const [text, setText] = useState(savedFormulas().find((each) => each.name === name)?.text ?? '');
  const input = useRef<HTMLInputElement>(null);
  const names = pins.map((pin) => nameInFormula(pin, pins));

  function insert(word: string): void {
    const element = input.current!;
    element.setRangeText(word, element.selectionStart ?? 0, element.selectionEnd ?? 0, 'end');
    setText(element.value);
    element.focus();
  }

  return (
    <Dialog title={name === '' ? 'Add a formula' : 'Edit the formula'} onClose={close}>
      <Form
        submitLabel="Save"
        onSubmit={(field) => save(name, field('name'), text.trim())}
        actions={<Preview text={text} />}
      >
        <label>
          Name
          <input
            name="name"
            defaultValue={name}
            maxLength={LONGEST_NAME}
            placeholder="Gain in dB"
          />
        </label>
        <label>
          Formula
          <input
            ref={input}
            className="mono"
            value={text}
            placeholder={`20 * log10(${names.find((each) => /gain/i.test(each)) ?? 'GAIN'} / 16)`}
            onChange={({ target }) => setText(target.value)}
          />
        </label>
        <div className="actions" role="group" aria-label="Insert a pinned value">
          {names.map((word) => (
            <button key={word} type="button" className="small mono" onClick={() => insert(word)}>
              {word}
            </button>
          ))}
        </div>
        <p>
          It can use the pinned values above, numbers, <code>+ - * / % ** & | {'<< >>'}</code> and{' '}
          {FUNCTION_NAMES.join(', ')}. It reads nothing itself.
        </p>
      </Form>
    </Dialog>
  );
}

export function FormulaDialog(): ReactNode {
  const name = useWatch((state) => state.editedFormula);
  return name !== undefined && <OpenDialog name={name} />;
}
