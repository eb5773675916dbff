import './registers.css';
import { Flag, SlidersHorizontal, TriangleAlert, X } from 'lucide-react';
import { useLayoutEffect, useState, type ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import { ROUTE_NAMES } from '@shared/model/chip';
import { powerProblem } from '@shared/model/power';
import { CommandButton } from '../../platform/CommandButton';
import { useMaps } from '../../state/maps';
import type { Source } from '../../state/source';
import { FailureNote } from '../../ui/FailureNote';
import { ShortenedName } from '../../ui/ShortenedName';
import { GoTo } from './GoTo';
import { RangesForm } from './RangesDialog';

const GONE: Failure = {
  cause: 'This chip is gone',
  errno: 'ENODEV',
  cure: 'It was unplugged, or its driver was unbound. The view carries on when it is back.',
};

interface RegistersViewProps {
  source: Source;
  /** The two ways of showing the registers. */
  hex: ReactNode;
  names: ReactNode;
  /** Stands between the warnings and the registers. */
  bar: ReactNode;
  /** The button that cures a failure, if there is one. */
  fixOf: (failure: Failure) => ReactNode;
}

function warningsOf({ chip, saved }: Source): string[] {
  if (!chip) return saved?.warnings ?? [];
  return chip.readable ? chip.notes.filter((note) => note.warns).map((note) => note.text) : [];
}

function Body({ source, hex, names, fixOf }: RegistersViewProps): ReactNode {
  const { chip, saved, ranges } = source;
  const showNames = useMaps((state) => state.showNames);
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
  if (ranges.length > 0) return showNames ? names : hex;
  return (
    <div className="empty">
      <h2>
        {chip ? 'Which registers are safe to read?' : 'The file has no registers for this chip'}
      </h2>
      {chip ? <RangesForm chip={chip} /> : <p>{saved?.omitted}</p>}
    </div>
  );
}

function ViewSwitch(): ReactNode {
  const showNames = useMaps((state) => state.showNames);
  return (
    <div className="segmented" title="Ctrl+T">
      {['Hex', 'Names'].map((label, index) => (
        <button
          key={label}
          aria-pressed={showNames === (index === 1)}
          onClick={() => useMaps.setState({ showNames: index === 1, query: '' })}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

export function RegistersView(props: RegistersViewProps): ReactNode {
  const { source, bar, fixOf } = props;
  const { chip, card, file } = source;
  const unpowered = powerProblem(chip?.power)?.failure;
  // A search, or an empty table of names, must not hide the next chip's values.
  const [hasNames] = useState(source.map.registers.length > 0);
  useLayoutEffect(
    () => useMaps.setState(({ showNames }) => ({ showNames: showNames && hasNames, query: '' })),
    [hasNames],
  );
  return (
    <section className="registers" aria-label={`Registers of ${source.name}`}>
      <header className="pane-header">
        <h1>
          <ShortenedName name={source.name} />
        </h1>
        <span className="muted subtitle">
          {chip ? `${chip.id} · ${ROUTE_NAMES[chip.route]}` : file?.name}
        </span>
        {file?.snapshot.source.simulated && <span className="badge">Simulated</span>}
        <span className="spacer" />
        {source.ranges.length > 0 && (
          <>
            <GoTo source={source} />
            <ViewSwitch />
          </>
        )}
        {chip ? (
          <>
            {chip.readable && source.ranges.length > 0 && (
              <CommandButton command="setBaseline" className="plain" aria-label="Set baseline">
                <Flag />
              </CommandButton>
            )}
            <CommandButton command="editRanges" className="plain" aria-label="Address ranges">
              <SlidersHorizontal />
            </CommandButton>
          </>
        ) : (
          <>
            <CommandButton command="apply">Apply…</CommandButton>
            <CommandButton command="closeFile" className="plain" aria-label="Close file">
              <X />
            </CommandButton>
          </>
        )}
      </header>
      {chip && !card && <FailureNote failure={GONE} />}
      {chip?.blocker && !chip.readable && chip.writable && <FailureNote failure={chip.blocker} />}
      {chip?.readable && unpowered && (
        <FailureNote failure={unpowered}>{fixOf(unpowered)}</FailureNote>
      )}
      {warningsOf(source).map((text) => (
        <p className="caution" key={text}>
          <TriangleAlert />
          {text}
        </p>
      ))}
      {bar}
      <Body {...props} />
    </section>
  );
}
