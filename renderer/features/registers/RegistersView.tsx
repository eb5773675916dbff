import './registers.css';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import { powerProblem } from '@shared/model/power';
import { CommandButton } from '../../platform/CommandButton';
import { RestingBar } from '../../state/RestingBar';
import { useSelection } from '../../state/selection';
import { useShownAsleep } from '../../state/sleep';
import type { Source } from '../../state/source';
import { useValue } from '../../state/use-value';
import { traceOf, useView, type View } from '../../state/view';
import { FailureNote } from '../../ui/FailureNote';
import { Asleep } from './Asleep';
import { RangesForm } from './RangesDialog';
import { RegistersHeader } from './RegistersHeader';
import { ValueTooltip } from './ValueTooltip';

const GONE: Failure = {
  cause: 'This chip is gone',
  errno: 'ENODEV',
  cure: 'It was unplugged, or its driver was unbound. The view carries on when it is back.',
};

interface RegistersViewProps {
  source: Source;
  /** The content of each view, such as Hex and Names. Only the chosen one is rendered. */
  views: Record<View, ReactNode>;
  /** Further buttons for the header. */
  tools: ReactNode;
  /** Bars, such as the search bar, that are shown between the warnings and the registers. */
  bars: ReactNode;
  /** Returns a button that fixes the failure, if there is one. */
  fixOf: (failure: Failure) => ReactNode;
}

function warningsOf({ chip, saved }: Source): string[] {
  if (!chip) return saved?.warnings ?? [];
  return chip.readable ? chip.notes.filter((note) => note.warns).map((note) => note.text) : [];
}

/** Offers to power a chip whose receiver does that, once the selected register has not answered. */
function ReceiverPower({ source, fixOf }: Pick<RegistersViewProps, 'source' | 'fixOf'>): ReactNode {
  const { cursor } = useSelection(source);
  const failure = useValue(source, { address: cursor }).cell?.problem;
  if (failure?.fix !== 'holdWithStream' && failure?.fix !== 'keepPowered') return null;
  return <FailureNote failure={failure}>{fixOf(failure)}</FailureNote>;
}

function Registers({ source, views, bars, fixOf }: RegistersViewProps): ReactNode {
  const { chip } = source;
  const view = useView(source);
  const unpowered = chip?.readable && powerProblem(chip.power)?.failure;
  return (
    <>
      {unpowered && <FailureNote failure={unpowered}>{fixOf(unpowered)}</FailureNote>}
      {!unpowered && chip?.power?.by && <ReceiverPower source={source} fixOf={fixOf} />}
      {warningsOf(source).map((text) => (
        <p className="caution" key={text}>
          <TriangleAlert />
          {text}
        </p>
      ))}
      {chip?.readable && <RestingBar />}
      {bars}
      {views[view]}
      <ValueTooltip source={source} />
    </>
  );
}

function Body(props: RegistersViewProps): ReactNode {
  const { source, fixOf } = props;
  const { chip, saved, ranges } = source;
  if (useShownAsleep(source)) {
    const { failure } = powerProblem(chip!.power)!;
    return <Asleep source={source} failure={failure} fix={fixOf(failure)} />;
  }
  if (chip?.blocker && !chip.readable && !chip.writable && chip.blocker.fix !== 'describe') {
    return (
      <div className="empty">
        <h2>Its registers cannot be reached</h2>
        <FailureNote failure={chip.blocker}>
          {fixOf(chip.blocker)}
          <CommandButton command="doctor">Diagnose</CommandButton>
        </FailureNote>
      </div>
    );
  }
  if (ranges.length > 0 || traceOf(source)) return <Registers {...props} />;
  return (
    <div className="empty">
      <h2>
        {chip ? 'Which registers are safe to read?' : 'The file has no registers for this chip'}
      </h2>
      {chip ? <RangesForm chip={chip} /> : <p>{saved?.omitted}</p>}
    </div>
  );
}

export function RegistersView(props: RegistersViewProps): ReactNode {
  const { source, tools } = props;
  const { chip, card } = source;
  return (
    <section className="registers" aria-label={`Registers of ${source.name}`}>
      <RegistersHeader source={source} tools={tools} />
      {chip && !card && <FailureNote failure={GONE} />}
      {chip?.blocker && !chip.readable && chip.writable && <FailureNote failure={chip.blocker} />}
      <Body {...props} />
    </section>
  );
}
