import { useState, type ReactNode } from 'react';
import { attemptAsync } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import type { MapPreview, OpenedFile } from '@shared/contract/window';
import type { Answers, Question } from '@shared/formats/reading/imported';
import { formatLocation } from '@shared/model/location';
import type { Step, StepList } from '@shared/model/sequence-step';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { currentSource } from '../../state/current-source';
import { addFile, showFile, useFiles } from '../../state/open-files';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { failureText } from '../../ui/failure-text';
import { Form } from '../../ui/Form';
import { IgnoredLines } from '../../ui/IgnoredLines';
import { PreviewTable } from '../../ui/PreviewTable';

function stepCells(step: Step): string[] {
  if (step.kind === 'delay') return ['', `wait ${step.ms} ms`];
  if (step.kind === 'gap')
    return [formatLocation(step.address), step.problem.skipped ? 'skipped' : 'failed'];
  const mask = step.mask === undefined ? '' : ` (only the bits ${hex(step.mask, step.size)})`;
  return [formatLocation(step.address), hex(step.value, step.size) + mask];
}

function Steps({ list: { kind, steps } }: { list: StepList }): ReactNode {
  const amount = (wanted: Step['kind']): number =>
    steps.filter((step) => step.kind === wanted).length;
  const title = [
    count(amount('value'), kind === 'dump' ? 'register' : 'write'),
    amount('delay') > 0 && count(amount('delay'), 'delay'),
    amount('gap') > 0 && `${amount('gap')} without a value`,
  ];
  return (
    <PreviewTable
      title={title.filter(Boolean).join(', ')}
      headings={['Address', 'Value']}
      length={steps.length}
      rowAt={(index) => stepCells(steps[index]!)}
    />
  );
}

function close(): void {
  useFiles.setState(({ previews }) => ({ previews: previews.slice(1) }));
}

interface ImportDialogProps {
  opened: OpenedFile;
  /** The user wants the file as a map instead. */
  onMap: (preview: MapPreview) => void;
}

/** Shows what was recognised and what was not, and asks whatever the file leaves open. */
export function ImportDialog({ opened, onMap }: ImportDialogProps): ReactNode {
  const { path, name } = opened;
  const [{ imported, names, answers, error }, setState] = useState<{
    imported: OpenedFile['imported'];
    names: OpenedFile['names'];
    answers: Answers;
    error?: string;
  }>({ imported: opened.imported, names: opened.names, answers: {} });
  const { format, content, questions, ignored } = imported;

  async function answer(question: Question, text: string): Promise<void> {
    // Later questions depend on this answer, so theirs are dropped.
    const earlier = questions
      .slice(0, questions.indexOf(question))
      .map(({ about }) => [about, answers[about]]);
    const value = question.choices.find((choice) => String(choice.value) === text)?.value;
    const next = Object.fromEntries([...earlier, [question.about, value]]) as Answers;
    const chosen = questions.map((each) => (each === question ? { ...each, answer: value } : each));
    // The values on show belong to the earlier answer.
    const waiting = {
      imported: { ...imported, questions: chosen, content: undefined, ignored: [] },
      names: undefined,
      answers: next,
    };
    setState(waiting);
    const read = await attemptAsync(() => call('readAgain', { path, answers: next }));
    const result = read.ok
      ? { imported: read.value.imported, names: read.value.names, answers: next }
      : { ...waiting, error: failureText(read.failure) };
    setState((state) => (state === waiting ? result : state));
  }

  function open(): void {
    if (!content) return;
    const table = questions.find(({ about }) => about === 'table')?.answer;
    const suffix = table === undefined ? '' : `: ${table}`;
    close();
    const identity = { path: path + suffix, name: name + suffix, origin: path, answers };
    showFile(addFile(identity, { content, ignored, names }));
  }

  async function openAsMap(): Promise<void> {
    const preview = await call('readAsMap', { path });
    close();
    onMap(preview);
  }

  const mayBeMap = /\.[ch]$/i.test(name) && currentSource()?.chip;
  const asMap = mayBeMap && (
    <button type="button" onClick={() => reporting(openAsMap())}>
      Use its names as the chip's map instead
    </button>
  );
  return (
    <Dialog className="wide" title={`${name}: ${format}`} onClose={close}>
      <Form submitLabel="Open" disabled={!content} onSubmit={open} actions={asMap}>
        {questions.map((question) => (
          <Choice
            key={question.about}
            label={question.text}
            value={question.answer ?? ''}
            options={[
              ...(question.answer === undefined ? [['', 'Choose…'] as [string, string]] : []),
              ...question.choices.map(({ value, label }): [string | number, string] => [
                value,
                label,
              ]),
            ]}
            onChange={({ target }) => void answer(question, target.value)}
          />
        ))}
        {error && <p className="field-error">{error}</p>}
        {content && content.kind !== 'snapshot' && <Steps list={content} />}
        {(content ?? ignored.length > 0) && <IgnoredLines ignored={ignored} />}
        <p>Opening it writes nothing to any chip.</p>
      </Form>
    </Dialog>
  );
}
