import { useMemo, useState, type ReactNode } from 'react';
import { attempt, describeFailure, refusal, unwrap } from '@shared/base/failure';
import { count } from '@shared/base/text';
import {
  EXPORT_FORMATS,
  exportSteps,
  expressible,
  type ExportFormat,
} from '@shared/formats/code/export-steps';
import { withPausesAs } from '@shared/model/trace/pauses';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { copyText, saveFile } from '../../platform/output';
import { useCode, type CodeSubject } from '../../state/code-subjects';
import { PausesChoice } from '../../state/PausesChoice';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';

const PREVIEW_CHARACTERS = 20_000;

function close(): void {
  useCode.setState({ subjects: undefined, format: undefined });
}

function WidthChoice({
  label,
  onChange,
}: {
  label: string;
  onChange: (bits?: number) => void;
}): ReactNode {
  const widths = [8, 16, 32].map((bits): [number, string] => [bits, `${bits} bits`]);
  return (
    <Choice
      label={label}
      options={[['', 'Unknown'], ...widths]}
      onChange={({ target }) => onChange(Number(target.value) || undefined)}
    />
  );
}

export function CodeDialog({ subjects }: { subjects: CodeSubject[] }): ReactNode {
  const [chosen, setChosen] = useState(0);
  const [format, setFormat] = useState<ExportFormat>(useCode.getState().format ?? 'c');
  const [addressBits, setAddressBits] = useState<number>();
  const [valueBits, setValueBits] = useState<number>();
  const { list: whole, target, title, remark, isOfWrites } = subjects[chosen]!;
  const [keepPauses, setKeepPauses] = useState(false);
  const { list, leftOut } = useMemo(() => {
    const steps = keepPauses ? withPausesAs('delays', whole.steps) : whole.steps;
    return expressible({ ...whole, steps }, format);
  }, [whole, format, keepPauses]);
  const hasUnsized = list.steps.some((step) => step.kind === 'value' && step.size === undefined);
  const addressBitsOfChips = list.chips?.every((chip) => chip.addressBits)
    ? list.chips[0]!.addressBits
    : undefined;
  const knownBits = target.addressBits ?? list.addressBits ?? addressBitsOfChips;
  const bits = knownBits ?? addressBits;
  const code = useMemo(
    () =>
      attempt(() => {
        if (format === 'i2ctransfer' && bits === undefined)
          throw refusal(
            'Choose the address width',
            'An i2ctransfer command needs it, and Regscope does not guess it.',
          );
        return exportSteps(list, format, { valueBits, ...target, addressBits: bits });
      }),
    [list, format, target, bits, valueBits],
  );

  async function copy(): Promise<void> {
    await copyText(unwrap(code), EXPORT_FORMATS[format].label);
    close();
  }

  async function open(): Promise<void> {
    const text = exportSteps(whole, 'csv', target);
    close();
    await call('openText', { name: 'Writes', text });
  }

  const openToApply = isOfWrites && (
    <button type="button" onClick={() => reporting(open())}>
      Open to apply…
    </button>
  );
  const save = (
    <button
      type="button"
      disabled={!code.ok}
      onClick={() =>
        reporting(
          saveFile(list.name ?? 'registers', EXPORT_FORMATS[format].extension, unwrap(code)).then(
            close,
          ),
        )
      }
    >
      Save…
    </button>
  );
  return (
    <Dialog
      className="wide"
      title={subjects.length === 1 ? `${title} as code` : 'As code'}
      onClose={close}
    >
      <Form
        submitLabel="Copy"
        onSubmit={copy}
        actions={
          <>
            {save}
            {openToApply}
          </>
        }
      >
        <div className="form-row">
          {subjects.length > 1 && (
            <Choice
              label="What"
              value={chosen}
              options={subjects.map((subject, index) => [index, subject.title])}
              onChange={(event) => setChosen(Number(event.target.value))}
            />
          )}
          <Choice
            label="Format"
            value={format}
            options={Object.entries(EXPORT_FORMATS).map(([id, { label }]) => [id, label])}
            onChange={(event) => setFormat(event.target.value as ExportFormat)}
          />
          {knownBits === undefined && (
            <WidthChoice label="Address width" onChange={setAddressBits} />
          )}
          {hasUnsized && target.valueBits === undefined && (
            <WidthChoice label="Register width" onChange={setValueBits} />
          )}
        </div>
        <PausesChoice steps={whole.steps} checked={keepPauses} onChange={setKeepPauses} />
        {remark && <p className="caution">{remark}.</p>}
        {leftOut > 0 && (
          <p className="caution">Left out: {count(leftOut, 'failed or skipped register')}.</p>
        )}
        {code.ok ? (
          <pre className="code" tabIndex={0}>
            {code.value.slice(0, PREVIEW_CHARACTERS)}
            {code.value.length > PREVIEW_CHARACTERS && '…'}
          </pre>
        ) : (
          <p className="field-error">{describeFailure(code.failure)}</p>
        )}
      </Form>
    </Dialog>
  );
}
