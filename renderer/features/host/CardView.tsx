import type { ReactNode } from 'react';
import { count } from '@shared/base/text';
import { videoNodesOf } from '@shared/model/inventory';
import { CommandButton } from '../../platform/CommandButton';
import { useHost } from '../../state/host';
import { Facts } from '../../ui/Facts';
import { FailureNote } from '../../ui/FailureNote';
import { FixButton } from './FixButton';
import { Welcome } from './Welcome';

export function CardView({ cardKey }: { cardKey: string }): ReactNode {
  const card = useHost((state) => state.inventory?.cards.find(({ key }) => key === cardKey));
  if (!card) return <Welcome />;
  return (
    <div className="empty">
      <h1>{card.name}</h1>
      <Facts
        facts={{
          Driver: card.driver,
          Bus: card.busInfo,
          Nodes: card.nodes.join(', '),
          Chips: count(card.chips.length, 'chip'),
        }}
      />
      {card.failure && (
        <FailureNote failure={card.failure}>
          <FixButton failure={card.failure} />
        </FailureNote>
      )}
      {(card.chips.some((chip) => chip.readable) ||
        card.overlays.length > 0 ||
        videoNodesOf(card)) && (
        <CommandButton command="exportDevice">Export whole device…</CommandButton>
      )}
    </div>
  );
}
