import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { formatBits } from '@shared/base/bits';
import { describeFailure } from '@shared/base/failure';
import { clamp, hex } from '@shared/base/numbers';
import { fieldText } from '@shared/model/map/decode';
import { MAY_BE_TORN } from '@shared/model/reading';
import { findReading } from '@shared/model/register-block';
import { useContextMenu } from '../../platform/context-menu';
import { addressText } from '../../state/address-text';
import { baselineOf, differsFrom } from '../../state/baseline';
import type { Cell, CellState } from '../../state/cells/cell';
import { valueAt } from '../../state/named-values';
import type { Source } from '../../state/source';
import { useValue } from '../../state/use-value';
import { Facts } from '../../ui/Facts';
import { formatAge } from '../../ui/format';
import { useRenderAgain } from '../../ui/use-render-again';

const DELAY_MS = 350;
const MAX_FIELDS = 16;
const MARGIN = 6;

interface Pointed {
  address: bigint;
  isAbsent: boolean;
  box: DOMRect;
}

function describeAge(cell: Cell | undefined, state: CellState): string {
  if (state === 'absent') return 'Only a part of it is in the file';
  if (!cell) return 'Not read yet';
  if (cell.problem?.skipped) return `Not read, since ${cell.problem.cause}`;
  if (cell.problem) return describeFailure(cell.problem);
  if (cell.readAt === undefined) return 'As saved in the file';
  if (cell.seen)
    return `Seen on the bus ${formatAge(Date.now() - cell.readAt)}, in a ${cell.seen.kind} that was not Regscope's. Not read`;
  const torn = cell.torn ? `. It ${MAY_BE_TORN}` : '';
  return `Read ${formatAge(Date.now() - cell.readAt)}${state === 'stale' ? ', stale' : ''}${torn}`;
}

function ValueFacts({ source, address }: { source: Source; address: bigint }): ReactNode {
  const { label, ref, register } = valueAt(source, address);
  const { cell, state } = useValue(source, ref);
  const renderAgain = useRenderAgain();
  useEffect(() => {
    const timer = setInterval(renderAgain, 1000);
    return () => clearInterval(timer);
  }, [renderAgain]);
  const value = cell?.value;
  const fields = value === undefined ? [] : (register?.fields ?? []).slice(0, MAX_FIELDS);
  const remark = register?.note ?? register?.description;
  const baseline = baselineOf(source);
  const was =
    differsFrom(baseline, address, source.cells.get(address)) &&
    findReading(baseline!.registers, address);
  return (
    <>
      <p className="mono">
        <strong>{label}</strong>{' '}
        {register && <span className="muted">{addressText(source, ref.address)}</span>}
      </p>
      {value !== undefined && (
        <p className="mono">
          {hex(value, cell?.size)} <span className="muted">= {value.toString()}</span>
        </p>
      )}
      {fields.length > 0 && (
        <Facts
          facts={Object.fromEntries(
            fields.map((field) => [`${field.name} ${formatBits(field)}`, fieldText(field, value!)]),
          )}
        />
      )}
      {remark && <p>{remark}</p>}
      {was && (
        <p>
          At the baseline, {addressText(source, address)} held {hex(was.value!, was.size)}
        </p>
      )}
      <p className="muted">{describeAge(cell, state)}</p>
    </>
  );
}

function Tooltip({ source, pointed }: { source: Source; pointed: Pointed }): ReactNode {
  const { address, isAbsent, box } = pointed;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { style, offsetWidth, offsetHeight } = element.current!;
    const fitsBelow = box.bottom + offsetHeight + 2 * MARGIN < innerHeight;
    style.left = `${clamp(box.left, MARGIN, innerWidth - offsetWidth - MARGIN)}px`;
    style.top = `${fitsBelow ? box.bottom + MARGIN : Math.max(box.top - offsetHeight - MARGIN, 0)}px`;
  });
  return (
    <div ref={element} role="tooltip" className="floating tooltip">
      {isAbsent ? (
        `${addressText(source, address)} is ${source.chip ? 'outside the ranges shown' : 'not in the file'}`
      ) : (
        <ValueFacts source={source} address={address} />
      )}
    </div>
  );
}

function pointedAt({ target }: Event): Pointed | undefined {
  const cell = (target as Element).closest<HTMLElement>(
    '[data-address], [data-tip], [data-absent]',
  );
  if (!cell) return undefined;
  const { address, tip, absent } = cell.dataset;
  const box = cell.getBoundingClientRect();
  return { address: BigInt((address ?? tip ?? absent)!), isAbsent: absent !== undefined, box };
}

/** A tooltip with what is known about the value under the pointer. It never reads the chip. */
export function ValueTooltip({ source }: { source: Source }): ReactNode {
  const [pointed, setPointed] = useState<Pointed>();
  const hasMenu = useContextMenu((state) => state.open !== undefined);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const hide = (): void => {
      clearTimeout(timer);
      setPointed(undefined);
    };
    // React only to mouse movement, so that rows scrolling under a still pointer open no tooltip.
    const follow = (event: MouseEvent): void => {
      const next = event.buttons === 0 ? pointedAt(event) : undefined;
      clearTimeout(timer);
      setPointed((shown) => (shown && next?.address === shown.address ? shown : shown && next));
      if (next) timer = setTimeout(() => setPointed(next), DELAY_MS);
    };
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true, passive: true };
    document.addEventListener('mousemove', follow, options);
    for (const type of ['mousedown', 'keydown', 'wheel'])
      document.addEventListener(type, hide, options);
    document.documentElement.addEventListener('mouseleave', hide, { signal: listening.signal });
    return () => {
      listening.abort();
      clearTimeout(timer);
    };
  }, []);
  return pointed && !hasMenu && <Tooltip source={source} pointed={pointed} />;
}
