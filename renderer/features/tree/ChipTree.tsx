import './tree.css';
import {
  Cable,
  ChevronDown,
  ChevronRight,
  CircuitBoard,
  FileText,
  Layers,
  Microchip,
  Workflow,
  Zap,
} from 'lucide-react';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { showMenu } from '../../platform/context-menu';
import { useHost } from '../../state/host';
import { placeId, useNavigation } from '../../state/navigation';
import { useFiles } from '../../state/open-files';
import { ShortenedName } from '../../ui/ShortenedName';
import { cardEntries, fileEntry, type TreeEntry } from './entries';
import { pick, treeMenu } from './tree-menu';

const ICONS = {
  card: CircuitBoard,
  chip: Microchip,
  file: FileText,
  overlay: Layers,
  pipeline: Workflow,
  receiver: Cable,
};

interface Row {
  id: string;
  entry: TreeEntry;
  level: number;
  /** Unset if the row has no children. */
  expanded?: boolean;
}

function visibleRows(entries: TreeEntry[], toggled: ReadonlySet<string>, level = 1): Row[] {
  return entries.flatMap((entry) => {
    const id = placeId(entry.place);
    const children = entry.children ?? [];
    const expanded = children.length > 0 ? toggled.has(id) === (entry.isGroup ?? false) : undefined;
    return [
      { id, entry, level, expanded },
      ...(expanded ? visibleRows(children, toggled, level + 1) : []),
    ];
  });
}

/**
 * The tree of devices, chips and files. Arrow keys only move the focus. Selecting needs Enter or
 * Space, since selecting a chip reads it.
 */
export function ChipTree(): ReactNode {
  const cards = useHost((state) => state.inventory?.cards);
  const files = useFiles((state) => state.files);
  const pickedId = useNavigation(({ place }) =>
    placeId(place.kind === 'apply' ? { ...place, kind: 'file' } : place),
  );
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set());
  const rows = visibleRows([...cardEntries(cards ?? []), ...files.map(fileEntry)], toggled);
  const tabStop = Math.max(
    rows.findIndex((row) => row.id === pickedId),
    0,
  );

  useEffect(() => {
    document
      .querySelector('[role=tree] [aria-selected=true]')
      ?.scrollIntoView({ block: 'nearest' });
  }, [pickedId]);

  function toggle(id: string): void {
    const next = new Set(toggled);
    if (!next.delete(id)) next.add(id);
    setToggled(next);
  }

  function activate({ id, entry }: Row): void {
    if (entry.isGroup) toggle(id);
    else pick(entry);
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>, row: Row, index: number): void {
    const focus = (at: number): void =>
      (event.currentTarget.parentElement?.children[at] as HTMLElement | undefined)?.focus();
    const parent = rows
      .slice(0, index)
      .map(({ level }) => level)
      .lastIndexOf(row.level - 1);
    const action = {
      ArrowDown: () => focus(index + 1),
      ArrowUp: () => focus(index - 1),
      Home: () => focus(0),
      End: () => focus(rows.length - 1),
      ArrowLeft: () => (row.expanded ? toggle(row.id) : focus(parent)),
      ArrowRight: () => (row.expanded === false ? toggle(row.id) : focus(index + 1)),
      Enter: () => activate(row),
      ' ': () => activate(row),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  if (rows.length === 0) return <p className="tree hint">Devices and opened files appear here.</p>;
  return (
    <div className="tree" role="tree" aria-label="Chips and files">
      {rows.map((row, index) => {
        const { id, entry, level, expanded } = row;
        const Icon = ICONS[entry.icon];
        const Twisty = expanded ? ChevronDown : ChevronRight;
        return (
          <div
            key={id}
            role="treeitem"
            data-chip={entry.place.kind === 'chip' ? entry.place.key : undefined}
            aria-level={level}
            aria-expanded={expanded}
            aria-selected={id === pickedId}
            tabIndex={index === tabStop ? 0 : -1}
            title={[entry.label, entry.reason].filter(Boolean).join('\n')}
            onClick={() => activate(row)}
            onContextMenu={(event) => !entry.isGroup && showMenu(event, treeMenu(entry))}
            onKeyDown={(event) => onKeyDown(event, row, index)}
          >
            {expanded !== undefined && (
              <Twisty
                className="twisty"
                onClick={(event) => {
                  event.stopPropagation();
                  toggle(id);
                }}
              />
            )}
            <Icon className="kind" />
            <span className="label">
              <ShortenedName name={entry.label} />
            </span>
            <span className="tag">{entry.tag}</span>
            {entry.reason && (
              <span className="reason" data-kept={entry.keptPowered || undefined}>
                {entry.keptPowered && <Zap />}
                {entry.reason}
              </span>
            )}
          </div>
        );
      })}
    </div>
  );
}
