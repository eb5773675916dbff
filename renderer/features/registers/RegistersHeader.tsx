import { Brackets, Flag, Search, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { routeTitle } from '@shared/model/chip';
import { CommandButton } from '../../platform/CommandButton';
import { useCommandStates } from '../../platform/run-command';
import type { Source } from '../../state/source';
import { setView, useView, viewsOf, type View } from '../../state/view';
import { ShortenedName } from '../../ui/ShortenedName';
import { GoTo } from './GoTo';

const VIEW_NAMES: Record<View, string> = {
  trace: 'Events',
  program: 'Program',
  hex: 'Hex',
  names: 'Names',
};

function ViewSwitch({ source }: { source: Source }): ReactNode {
  const shown = useView(source);
  return (
    <div className="segmented" title="Switch with Ctrl+T">
      {viewsOf(source).map((view) => (
        <button key={view} aria-pressed={view === shown} onClick={() => setView(source, view)}>
          {VIEW_NAMES[view]}
        </button>
      ))}
    </div>
  );
}

function subtitleOf({ name, chip, file }: Source): string | undefined {
  if (chip) return `${chip.id} · ${routeTitle(chip)}`;
  return file!.name === name ? undefined : file!.name.replace(`: ${name}`, '');
}

export function RegistersHeader({
  source,
  tools,
}: {
  source: Source;
  tools: ReactNode;
}): ReactNode {
  const { chip, file } = source;
  const hasRegisters = useCommandStates((states) => states.goTo?.obstacle === undefined);
  return (
    <header className="pane-header">
      <h1>
        <ShortenedName name={source.name} />
      </h1>
      <span className="muted subtitle">{subtitleOf(source)}</span>
      {file?.snapshot.source.simulated && <span className="badge">Simulated</span>}
      <span className="spacer" />
      {hasRegisters && (
        <>
          <GoTo source={source} />
          <ViewSwitch source={source} />
        </>
      )}
      {file && <CommandButton command="apply">Apply…</CommandButton>}
      <span className="icons">
        {hasRegisters && (
          <>
            <CommandButton command="find" className="plain" aria-label="Search">
              <Search />
            </CommandButton>
            {tools}
          </>
        )}
        {hasRegisters && chip?.readable && (
          <CommandButton command="setBaseline" className="plain" aria-label="Set baseline">
            <Flag />
          </CommandButton>
        )}
        {chip ? (
          <CommandButton command="editRanges" className="plain" aria-label="Address ranges">
            <Brackets />
          </CommandButton>
        ) : (
          <CommandButton command="closeFile" className="plain" aria-label="Close file">
            <X />
          </CommandButton>
        )}
      </span>
    </header>
  );
}
