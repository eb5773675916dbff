import { useState, type ReactNode } from 'react';
import { MAX_REMEMBERED_PATTERNS } from '@shared/base/limits';
import { count } from '@shared/base/text';
import type { MapPreview, OpenedFile } from '@shared/contract/window';
import { placesOfNames } from '@shared/formats/dumps/read-by-name';
import type { Answers, Question } from '@shared/formats/reading/imported';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { savePreferences, useSettings } from '../../platform/settings';
import { currentSource } from '../../state/current-source';
import { addFile, showFile, useFiles } from '../../state/open-files';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import { IgnoredLines } from '../../ui/IgnoredLines';
import { drafted, type Draft } from './pattern-draft';
import { PatternEditor } from './PatternEditor';
import { LinesPreview, StepsPreview } from './StepsPreview';
import { useReading } from './use-reading';

function close(): void {
  useFiles.setState(({ previews }) => ({ previews: previews.slice(1) }));
}

function remember(patterns: string[]): void {
  const others = useSettings
    .getState()
    .patterns.filter((each) => each.join('\n') !== patterns.join('\n'));
  savePreferences({ patterns: [patterns, ...others].slice(0, MAX_REMEMBERED_PATTERNS) });
}

function QuestionChoice({
  question,
  onAnswer,
}: {
  question: Question;
  onAnswer: (value?: string | number) => void;
}): ReactNode {
  const { text, answer, choices } = question;
  const options = choices.map(({ value, label }): [string | number, string] => [value, label]);
  return (
    <Choice
      label={text}
      value={answer ?? ''}
      options={answer === undefined ? [['', 'Choose…'], ...options] : options}
      onChange={({ target }) =>
        onAnswer(choices.find(({ value }) => String(value) === target.value)?.value)
      }
    />
  );
}

interface DefinesProps {
  conditions: string[];
  defines: string[];
  onChange: (defines: string[]) => void;
}

/** A field for the C preprocessor macros to define when the file's `#if` lines are evaluated. */
function Defines({ conditions, defines, onChange }: DefinesProps): ReactNode {
  return (
    <label>
      Names to define for its #if lines, as NAME or NAME=VALUE
      <input
        className="mono"
        spellCheck={false}
        placeholder={`None. The file tests ${conditions.join(', ')}`}
        defaultValue={defines.join(' ')}
        onChange={({ target }) => onChange(target.value.split(/[\s,]+/).filter(Boolean))}
      />
    </label>
  );
}

interface ImportDialogProps {
  opened: OpenedFile;
  /** Called when the user chooses to load the file as a register map instead. */
  onMap: (preview: MapPreview) => void;
}

/**
 * Previews a file before it is opened: shows which lines were recognised, and asks about whatever
 * is ambiguous.
 */
export function ImportDialog({ opened, onMap }: ImportDialogProps): ReactNode {
  const { path, name } = opened;
  const [{ imported, names, answers, error }, readWith] = useReading(opened);
  const {
    format,
    content,
    questions,
    ignored,
    refusal,
    readings,
    isCode,
    unplacedNames,
    conditions = [],
    samples = [],
  } = imported;
  const { patterns, defines = [] } = answers;
  const [drafts, setDrafts] = useState<Draft[]>(
    () => patterns?.map((text) => ({ text, names: [] })) ?? [],
  );
  const list = content?.kind === 'snapshot' ? undefined : content;

  function answer(question: Question, value: string | number | undefined): void {
    // Later questions depend on this answer, so their answers are dropped.
    const earlier = questions
      .slice(0, questions.indexOf(question))
      .map(({ about }) => [about, answers[about]]);
    const chosen = Object.fromEntries([...earlier, [question.about, value]]) as Answers;
    readWith({ patterns, defines: answers.defines, ...chosen });
  }

  function changeDrafts(changed: Draft[]): void {
    setDrafts(changed);
    readWith(changed.length > 0 ? { patterns: changed.map(({ text }) => text) } : {});
  }

  function open(): void {
    if (!content) return;
    const table = questions.find(({ about }) => about === 'table')?.answer;
    const suffix = table === undefined ? '' : `: ${table}`;
    if (patterns) remember(patterns);
    close();
    const identity = { path: path + suffix, name: name + suffix, origin: path, answers };
    showFile(addFile(identity, { content, ignored, names }));
  }

  async function openAsMap(): Promise<void> {
    const preview = await call('readAsMap', { path });
    close();
    onMap(preview);
  }

  async function placeByMapFile(): Promise<void> {
    const chosen = await call('chooseMap', {});
    if (chosen) readWith({ places: placesOfNames(unplacedNames!, chosen.map) });
  }

  const onScreen = currentSource();
  const places = unplacedNames && onScreen ? placesOfNames(unplacedNames, onScreen.map) : [];
  const sample = patterns ? undefined : samples.find(({ mightBeWrite }) => mightBeWrite);
  const actions = (
    <>
      {places.length > 0 && (
        <button type="button" onClick={() => readWith({ places })}>
          Use the names of {onScreen!.name}
        </button>
      )}
      {unplacedNames && (
        <button type="button" onClick={() => reporting(placeByMapFile())}>
          Choose a map…
        </button>
      )}
      {sample !== undefined && (
        <button type="button" onClick={() => changeDrafts([drafted(sample.text, sample.names)])}>
          Say which number is what…
        </button>
      )}
      {/\.([ch]|xlsx)$/i.test(name) && !refusal && currentSource()?.chip && (
        <button type="button" onClick={() => reporting(openAsMap())}>
          Use its names as the chip's map instead
        </button>
      )}
    </>
  );
  return (
    <Dialog
      className="wide"
      title={`${name}: ${refusal && !patterns ? 'not recognised' : format}`}
      onClose={close}
    >
      <Form submitLabel="Open" disabled={!content} onSubmit={open} actions={actions}>
        {patterns && <PatternEditor drafts={drafts} samples={samples} onChange={changeDrafts} />}
        {!patterns && conditions.length + defines.length > 0 && (
          <Defines
            conditions={conditions}
            defines={defines}
            onChange={(changed) => readWith({ ...answers, defines: changed })}
          />
        )}
        {questions.map((question) => (
          <QuestionChoice
            key={question.about}
            question={question}
            onAnswer={(value) => answer(question, value)}
          />
        ))}
        {error && <p className="field-error">{error}</p>}
        {refusal && !patterns && <p className="caution">{refusal.cause}.</p>}
        {sample !== undefined && refusal && !isCode && (
          <p>
            Lines such as <code>{sample.text}</code> can still be read, if you say which number is
            what.
          </p>
        )}
        {readings ? (
          <LinesPreview readings={readings} list={list} />
        ) : (
          list && <StepsPreview list={list} />
        )}
        {!readings && (content ?? ignored.length > 0) && <IgnoredLines ignored={ignored} />}
        {list?.lostSteps !== undefined && (
          <p className="caution">
            A write or a delay may be lost on {count(list.lostSteps, 'line')}.
          </p>
        )}
        <p>Opening it writes nothing to any chip.</p>
      </Form>
    </Dialog>
  );
}
