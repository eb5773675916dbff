import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { attemptAsync, unwrap } from '@shared/base/failure';
import { cameraChipsOf, gatherReport, type ReportRequest } from '@shared/contract/gather-report';
import { filesOfReport, packReport } from '@shared/formats/report/pack';
import type { Chip } from '@shared/model/chip';
import { powerProblem } from '@shared/model/power';
import {
  REPORT_PART_IDS,
  REPORT_PARTS,
  type GatheredReport,
  type ReportPart,
} from '@shared/model/report';
import { call, callQuietly } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { saveFile } from '../../platform/output';
import { useHost } from '../../state/host';
import { mapOfChip } from '../../state/maps';
import { closeDialog } from '../../state/navigation';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import { ReportFiles } from './ReportFiles';

/** For each part that other features hold: returns its reader, or undefined while it is empty. */
export type Extras = Partial<Record<ReportPart, () => ReportRequest['extras'][ReportPart]>>;

interface Props {
  extras: Extras;
  formulasOf: ReportRequest['formulasOf'];
}

/** The choices that decide what is read. Changing one discards what was collected. */
interface Scope {
  /** A chip's key, or empty for every camera chip. */
  chip: string;
  wholeLog: boolean;
  wakes: boolean;
}

function Check(props: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}): ReactNode {
  const { label, checked, onChange } = props;
  return (
    <label className="check">
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}

async function whileAwake<T>(chips: Chip[], work: () => Promise<T>): Promise<T> {
  const keep = async (on: boolean): Promise<void> => {
    // A chip that fails to wake is still covered, and its part then says that it is powered down.
    for (const { key } of chips)
      await attemptAsync(() => call('keepPowered', { chip: key, keep: on }));
  };
  await keep(true);
  const result = await attemptAsync(work);
  await keep(false);
  return unwrap(result);
}

export function ReportDialog({ extras, formulasOf }: Props): ReactNode {
  const inventory = useHost((state) => state.inventory);
  const [scope, setScope] = useState<Scope>({ chip: '', wholeLog: false, wakes: false });
  const [leftOut, setLeftOut] = useState<ReportPart[]>([]);
  const [withNames, setWithNames] = useState(false);
  const [gathered, setGathered] = useState<GatheredReport>();
  const [isCollecting, setIsCollecting] = useState(false);
  const run = useRef<{ job?: string; isCancelled?: boolean }>({});
  useEffect(
    () => () => {
      run.current.isCancelled = true;
      if (run.current.job) callQuietly('cancel', { job: run.current.job });
    },
    [],
  );
  const files = useMemo(
    () => gathered && filesOfReport(gathered, { leftOut, withNames }),
    [gathered, leftOut, withNames],
  );
  const chips = inventory ? cameraChipsOf(inventory) : [];
  const sleepers = chips.filter(
    ({ key, power }) =>
      [key, ''].includes(scope.chip) && powerProblem(power)?.failure.fix === 'keepPowered',
  );
  const parts = REPORT_PART_IDS.filter((part) => !extras[part] || extras[part]());

  function changeScope(change: Partial<Scope>): void {
    setScope({ ...scope, ...change });
    setGathered(undefined);
  }

  function include(part: ReportPart, isIncluded: boolean): void {
    setLeftOut(isIncluded ? leftOut.filter((each) => each !== part) : [...leftOut, part]);
    if (isIncluded && !(part in (gathered?.sections ?? {}))) setGathered(undefined);
  }

  async function collect(job: string): Promise<void> {
    const own: typeof run.current = (run.current = { job });
    const request: ReportRequest = {
      call,
      job,
      chips: scope.chip ? [scope.chip] : [],
      mapOf: ({ key, entry }) => mapOfChip(key, entry),
      formulasOf,
      leftOut,
      wholeLog: scope.wholeLog,
      extras: Object.fromEntries(
        parts.flatMap((part) => (extras[part] ? [[part, extras[part]()]] : [])),
      ),
      isCancelled: () => own.isCancelled === true,
    };
    setIsCollecting(true);
    const collected = await attemptAsync(() =>
      whileAwake(scope.wakes ? sleepers : [], () => gatherReport(request)),
    );
    setIsCollecting(false);
    setGathered(unwrap(collected));
  }

  async function save(): Promise<void> {
    if (await saveFile('report', 'zip', packReport(files!))) closeDialog();
  }

  return (
    <Dialog title="Save a report" className="wide" onClose={closeDialog}>
      <Form
        submitLabel={files ? 'Save…' : isCollecting ? 'Collecting…' : 'Collect'}
        disabled={isCollecting}
        onSubmit={() => (files ? save() : runJob('Collecting', collect))}
      >
        <div className="report-form">
          <fieldset disabled={isCollecting}>
            <Choice
              label="Chips"
              options={[
                ['', 'Every camera chip'],
                ...chips.map(({ key, name }): [string, string] => [key, name]),
              ]}
              value={scope.chip}
              onChange={({ target }) => changeScope({ chip: target.value })}
            />
            {parts.map((part) => (
              <Check
                key={part}
                label={REPORT_PARTS[part].title}
                checked={!leftOut.includes(part)}
                onChange={(checked) => include(part, checked)}
              />
            ))}
            <hr />
            <Check
              label="Other devices' log lines"
              checked={scope.wholeLog}
              onChange={(wholeLog) => changeScope({ wholeLog })}
            />
            <Check label="Host and user names" checked={withNames} onChange={setWithNames} />
            {(sleepers.length > 0 || scope.wakes) && (
              <Check
                label="Wake sleeping chips"
                checked={scope.wakes}
                onChange={(wakes) => changeScope({ wakes })}
              />
            )}
          </fieldset>
          {files ? (
            <ReportFiles files={files} />
          ) : (
            <p className="muted">
              A report is one zip file for a colleague, with a summary that fits in a mail. Collect
              reads the ticked parts, and starts no stream. You then see every file before you save
              it.
            </p>
          )}
        </div>
      </Form>
    </Dialog>
  );
}
