import './doctor.css';
import { Check, CircleAlert, Minus } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import {
  diagnose,
  diagnoseHost,
  diagnoseKernel,
  diagnosisAsText,
  type Diagnosis,
} from '@shared/analysis/diagnosis';
import { describeFailure } from '@shared/base/failure';
import { count } from '@shared/base/text';
import { mayBeReached } from '@shared/model/find-chip';
import type { KernelState } from '@shared/model/kernel-state';
import { CommandButton } from '../../platform/CommandButton';
import { call, callQuietly } from '../../platform/ipc';
import { perform } from '../../platform/notices';
import { copyText } from '../../platform/output';
import { useHost } from '../../state/host';
import { useLive } from '../../state/polling';
import { Fold } from '../../ui/Fold';
import { FixButton } from './FixButton';

function DiagnosisSection({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
  const { name, chipKey, works, summary, checks } = diagnosis;
  const chip = useHost(({ seenChips }) => seenChips.get(chipKey ?? ''));
  return (
    <section aria-label={name}>
      <h2>
        {works ? <Check className="works" /> : <CircleAlert className="fails" />}
        {name} <span className="muted">{summary}</span>
      </h2>
      {checks.map(({ subject, finding, failure }) => (
        <div className="check-line" key={subject}>
          {failure ? <Minus aria-label="blocked" /> : <Check aria-label="works" />}
          <span>{subject}</span>
          <span className="muted">{failure ? describeFailure(failure) : finding}</span>
          {failure && <FixButton failure={failure} chip={chip} />}
        </div>
      ))}
    </section>
  );
}

export function Doctor(): ReactNode {
  const { inventory, seenChips } = useHost();
  const refreshes = useLive((state) => state.refreshes);
  const [kernel, setKernel] = useState<KernelState>();
  useEffect(() => callQuietly('refresh', {}), [refreshes]);
  useEffect(() => {
    call('kernelState', {}).then(setKernel, () => setKernel(undefined));
  }, [refreshes, inventory]);
  // A board can have dozens of chips without registers, which would push the camera far down.
  const isIdle = ({ chipKey = '' }: Diagnosis): boolean => {
    const chip = seenChips.get(chipKey);
    return chip !== undefined && !mayBeReached(chip);
  };
  const ofHost = inventory && kernel ? diagnoseHost(inventory, kernel) : [];
  const ofKernel = kernel ? diagnoseKernel(kernel) : [];
  const ofDevices = inventory ? diagnose(inventory) : [];
  const ofChips = ofDevices.filter((each) => each.chipKey !== undefined && !isIdle(each));
  const ofCards = ofDevices.filter(({ chipKey }) => chipKey === undefined);
  const idle = ofDevices.filter(isIdle);
  const shown = [...ofHost, ...ofChips, ...ofKernel, ...ofCards];
  function copy(): Promise<void> {
    const sections = [`Linux ${inventory!.kernel}`, ...[...shown, ...idle].map(diagnosisAsText)];
    return copyText(sections.join('\n\n'), 'the diagnosis');
  }
  const sectionOf = (diagnosis: Diagnosis): ReactNode => (
    <DiagnosisSection key={diagnosis.chipKey ?? diagnosis.name} diagnosis={diagnosis} />
  );
  return (
    <section className="registers" aria-label="Diagnosis">
      <header className="pane-header">
        <h1>Diagnosis</h1>
        <span className="muted subtitle">From the kernel's own lists. No chip is touched.</span>
        <span className="spacer" />
        <CommandButton command="saveReport" className="small">
          Save a report…
        </CommandButton>
        <button className="small" disabled={!inventory} onClick={() => perform(copy)}>
          Copy
        </button>
      </header>
      <div className="doctor scrolling" tabIndex={0} data-stage>
        {shown.map(sectionOf)}
        {idle.length > 0 && (
          <Fold summary={`${count(idle.length, 'chip')} without registers`}>
            {idle.map(sectionOf)}
          </Fold>
        )}
      </div>
    </section>
  );
}
