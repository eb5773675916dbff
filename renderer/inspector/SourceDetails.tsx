import type { ReactNode } from 'react';
import type { Chip } from '@shared/model';
import { formatSpans } from '@shared/ranges';
import type { Source } from '../registers/source';
import { Facts } from '../ui/Facts';

function describeAccess({ readable, writable }: Chip): string {
  return [readable && 'read', writable && 'write'].filter(Boolean).join(' and ') || 'none';
}

function factsOf({ chip, card, file, saved }: Source): Record<string, ReactNode> {
  if (chip) {
    return {
      'Card driver': card?.driver,
      Bus: card?.busInfo,
      Route: `V4L2 debug, ${chip.id} of ${chip.device}`,
      Access: describeAccess(chip),
      Profile: chip.profile ?? 'none',
      Ranges: formatSpans(chip.layout.ranges),
    };
  }
  const { takenAt, source } = file!.snapshot;
  return {
    File: file?.path,
    Taken: takenAt,
    Device: source.card,
    Driver: source.driver,
    Bus: source.busInfo,
    Route: saved?.route,
    Kernel: source.kernel,
  };
}

export function SourceDetails({ source }: { source: Source }): ReactNode {
  const notes = source.chip?.notes ?? [];
  return (
    <section aria-label="Details">
      <header className="pane-header">
        <h2>{source.chip ? 'Chip' : 'File'}</h2>
      </header>
      <div className="inspector-body">
        <Facts facts={factsOf(source)} />
        {notes.length > 0 && (
          <ul className="notes" aria-label="Driver quirks">
            {notes.map(({ text }) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        )}
      </div>
    </section>
  );
}
