import { useMemo, useState, type ReactNode } from 'react';
import { EXPORT_FORMATS, exportSteps, type ExportFormat } from '@shared/exports/export-steps';
import { attempt, describeFailure, refusal, unwrap } from '@shared/failure';
import { reporting } from '../app/notices';
import { Choice } from '../ui/Choice';
import { Dialog } from '../ui/Dialog';
import { Form } from '../ui/Form';
import { useCode, type CodeSubject } from './code';
import { copyText, saveText } from './export';

const PREVIEW_CHARACTERS = 20_000;

function close(): void {
  useCode.setState({ subjects: undefined });
}

export function CodeDialog({ subjects }: { subjects: CodeSubject[] }): ReactNode {
  const [chosen, setChosen] = useState(0);
  const [format, setFormat] = useState<ExportFormat>('c');
  const [addressBits, setAddressBits] = useState<number>();
  const { list, target, title } = subjects[chosen]!;
  const knownBits = target.addressBits ?? list.addressBits;
  const bits = knownBits ?? addressBits;
  const code = useMemo(
    () =>
      attempt(() => {
        if (format === 'i2ctransfer' && bits === undefined)
          throw refusal('Choose the address width', 'It is never guessed.');
        return exportSteps(list, format, { ...target, addressBits: bits });
      }),
    [list, format, target, bits],
  );

  async function copy(): Promise<void> {
    await copyText(unwrap(code), EXPORT_FORMATS[format].label);
    close();
  }

  const save = (
    <button
      type="button"
      disabled={!code.ok}
      onClick={() =>
        reporting(
          saveText(list.name ?? 'registers', EXPORT_FORMATS[format].extension, unwrap(code)).then(
            close,
          ),
        )
      }
    >
      Save…
    </button>
  );
  return (
    <Dialog wide title={subjects.length === 1 ? `${title} as code` : 'As code'} onClose={close}>
      <Form submitLabel="Copy" onSubmit={copy} actions={save}>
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
            <Choice
              label="Address width"
              options={[
                ['', 'Unknown'],
                [8, '8 bits'],
                [16, '16 bits'],
              ]}
              onChange={(event) => setAddressBits(Number(event.target.value) || undefined)}
            />
          )}
        </div>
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
