import { TriangleAlert } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { describePlan, describeStep } from '@shared/analysis/apply/describe';
import { addressesOf, planApply } from '@shared/analysis/apply/plan';
import type { Noise } from '@shared/analysis/compare/diff';
import { partyOfSaved, reachableSpans, type FileParty } from '@shared/analysis/compare/parties';
import { attempt, refusal, unwrap } from '@shared/base/failure';
import { liveAccess } from '@shared/contract/live-access';
import type { Chip } from '@shared/model/chip';
import { firstWord } from '@shared/model/find-chip';
import { allChips } from '@shared/model/inventory';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { reporting } from '../../platform/notices';
import { agreesToEeprom } from '../../state/edit-value';
import { useHost } from '../../state/host';
import { mapOfChip } from '../../state/maps';
import { closeDialog } from '../../state/navigation';
import { selectedSpan, selectionOf } from '../../state/selection';
import type { Source } from '../../state/source';
import { toggleWrites, useWrites } from '../../state/write-log';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { FailureNote } from '../../ui/FailureNote';
import { Form } from '../../ui/Form';
import { IgnoredLines } from '../../ui/IgnoredLines';
import { PreviewTable } from '../../ui/PreviewTable';
import { applyPlan } from './apply';

function partyOf({ name, file, saved }: Source): FileParty {
  return file!.content.kind === 'snapshot' ? partyOfSaved(saved!) : { name, list: file!.content };
}

function likelyChip(chips: Chip[], party: FileParty): Chip | undefined {
  const busAddress = 'list' in party ? party.list.busAddress : undefined;
  return (
    chips.find(({ name }) => name === party.name) ??
    chips.find(
      ({ name, i2c }) =>
        firstWord(name) === firstWord(party.name) || (i2c && i2c.address === busAddress),
    )
  );
}

function Preview({
  source,
  party,
  chip,
  onlySelected,
}: {
  source: Source;
  party: FileParty;
  chip: Chip;
  onlySelected: boolean;
}): ReactNode {
  const writesOn = useWrites((state) => state.allowed);
  const [noise, setNoise] = useState<Noise | 'sampling'>();
  const plan = useMemo(() => {
    const only = onlySelected ? [selectedSpan(selectionOf(source))] : undefined;
    return attempt(() =>
      planApply(chip, mapOfChip(chip.key, chip.name), party, {
        only,
        noise: noise === 'sampling' ? undefined : noise,
      }),
    );
  }, [source, party, chip, onlySelected, noise]);
  if (!plan.ok) return <FailureNote failure={plan.failure} />;
  const { steps, restores, warnings } = plan.value;
  const mustSample = restores && chip.readable && !(noise instanceof Map);

  async function sample(): Promise<void> {
    if (noise === 'sampling') return;
    setNoise('sampling');
    const spans = reachableSpans(chip, addressesOf(unwrap(plan)));
    try {
      setNoise(await runJob('Sampling', (job) => liveAccess(call, job).findNoise(chip, spans)));
    } catch (error) {
      setNoise(undefined);
      throw error;
    }
  }

  async function apply(field: (name: string) => string): Promise<void> {
    if (steps.length === 0) throw refusal('There is nothing to write');
    if (warnings.length > 0 && !field('meant'))
      throw refusal('Confirm that you have read the warning');
    if (!writesOn) throw refusal('Writes are off', 'Switch them on first.');
    if (!(await agreesToEeprom(chip))) return;
    closeDialog();
    reporting(
      applyPlan(chip, unwrap(plan), { name: source.file!.name, verify: !!field('verify') }),
    );
  }

  const sampleLabel = noise === 'sampling' ? 'Sampling…' : 'Find noisy registers first';
  const switchOn = !writesOn && (
    <button type="button" onClick={() => reporting(toggleWrites())}>
      Switch writes on
    </button>
  );
  return (
    <Form
      submitLabel={mustSample ? sampleLabel : `Write to ${chip.name}`}
      onSubmit={mustSample ? sample : apply}
      actions={switchOn}
    >
      <PreviewTable
        title={describePlan(plan.value)}
        headings={['Step', 'Does']}
        length={steps.length}
        rowAt={(index) => [String(index + 1), describeStep(steps[index]!)]}
      />
      {source.file!.ignored.length > 0 && <IgnoredLines ignored={source.file!.ignored} />}
      <label className="check">
        <input type="checkbox" name="verify" defaultChecked /> Read each write back, except at
        addresses that are written more than once
      </label>
      {warnings.map((warning) => (
        <p className="caution" key={warning}>
          <TriangleAlert /> {warning}.
        </p>
      ))}
      {warnings.length > 0 && (
        <label className="check">
          <input type="checkbox" name="meant" /> Apply it all the same
        </label>
      )}
      {mustSample && (
        <p>
          Registers that change by themselves are not restored. Finding them reads these registers
          for two seconds.
        </p>
      )}
    </Form>
  );
}

/** Applies the file on screen to a chip, after a preview of every step. */
export function ApplyDialog({ source }: { source: Source }): ReactNode {
  const inventory = useHost((state) => state.inventory);
  const chips = inventory ? allChips(inventory).filter((chip) => chip.writable) : [];
  const party = useMemo(() => partyOf(source), [source]);
  const { cursor, anchor } = selectionOf(source);
  const [key, setKey] = useState(likelyChip(chips, party)?.key ?? '');
  const [onlySelected, setOnlySelected] = useState(cursor !== anchor);
  const chip = chips.find((each) => each.key === key);
  return (
    <Dialog wide title={`Apply ${source.file!.name}`} onClose={closeDialog}>
      <div className="form">
        <div className="form-row">
          <Choice
            label="To the chip"
            value={key}
            options={[
              ['', 'Choose…'],
              ...chips.map((each): [string, string] => [each.key, each.name]),
            ]}
            onChange={({ target }) => setKey(target.value)}
          />
          <Choice
            label="Registers"
            value={onlySelected ? 'selected' : 'all'}
            options={[
              ['all', 'All'],
              ['selected', 'Only the selected'],
            ]}
            onChange={({ target }) => setOnlySelected(target.value === 'selected')}
          />
        </div>
        {chip && (
          <Preview
            key={`${key} ${String(onlySelected)}`}
            {...{ source, party, chip, onlySelected }}
          />
        )}
      </div>
    </Dialog>
  );
}
