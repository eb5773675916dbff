import './learn.css';
import type { ReactNode } from 'react';
import type { Fact } from '@shared/analysis/learn/describe';
import type { LearnQuestion } from '@shared/analysis/learn/learn';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import {
  acceptLearnt,
  closePreview,
  isNamedBy,
  needsPower,
  previewLearnt,
  useLearning,
  type Preview,
} from './learning';

function Facts({ facts }: { facts: Fact[] }): ReactNode {
  return (
    <div className="learnt-facts" tabIndex={0}>
      <table aria-label="What the source says">
        <tbody>
          {facts.map(({ subject, text, evidence }) => (
            <tr key={subject}>
              <th scope="row">{subject}</th>
              <td>{text}</td>
              <td className="evidence">
                {evidence && (
                  <>
                    <span className="muted">
                      {evidence.file}:{evidence.line}
                    </span>{' '}
                    {evidence.text}
                  </>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Question({ preview, question }: { preview: Preview; question: LearnQuestion }): ReactNode {
  const { about, text, choices } = question;
  function answer(index: string): Promise<void> {
    const answers = { ...preview.answers, [about]: choices[Number(index)]!.value };
    return previewLearnt({ ...preview, answers });
  }
  return (
    <Choice
      label={text}
      value=""
      options={[
        ['', 'Choose…'],
        ...choices.map(({ label }, index): [number, string] => [index, label]),
      ]}
      onChange={({ target }) => reporting(answer(target.value))}
    />
  );
}

export function LearnDialog(): ReactNode {
  const preview = useLearning((state) => state.preview);
  if (!preview) return null;
  const { paths, chip, learnt } = preview;
  const { name, file, question, facts, cautions } = learnt;

  function openFiles(): void {
    closePreview();
    reporting(call('openEach', { paths }));
  }

  return (
    <Dialog className="wide" title={`${name}, as its driver describes it`} onClose={closePreview}>
      <Form
        submitLabel={
          chip
            ? `Save, then ${needsPower(chip) ? 'power and ' : ''}read ${chip.name}`
            : 'Save the chip'
        }
        disabled={!file}
        onSubmit={() => acceptLearnt(preview)}
        actions={
          <button type="button" onClick={openFiles}>
            Only open the source
          </button>
        }
      >
        {question ? <Question preview={preview} question={question} /> : <Facts facts={facts} />}
        {cautions.map((caution) => (
          <p key={caution}>{caution}</p>
        ))}
        {chip && file && !isNamedBy(chip, file) && (
          <p className="caution">
            This driver does not name {chip.name}. Be sure that it is for this chip: a read in the
            wrong format can be a write.
          </p>
        )}
      </Form>
    </Dialog>
  );
}
