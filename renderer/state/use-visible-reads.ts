import { useEffect, useEffectEvent, useRef } from 'react';
import { MAX_VISIBLE_REGISTERS } from '@shared/base/limits';
import { routeSignature } from '@shared/model/chip';
import { call, callQuietly } from '../platform/ipc';
import { reporting } from '../platform/notices';
import { useSettings } from '../platform/settings';
import { STALE_AFTER_MS, type Cell } from './cells/cell';
import { liveCells } from './cells/live-cells';
import { useHost } from './host';
import { withWholeValues } from './named-values';
import { useNavigation } from './navigation';
import { useLive } from './polling';
import type { Source } from './source';

/** The delay before reading after a scroll, so that rows that only pass by are not read. */
const SCROLL_SETTLE_MS = 40;
const SEARCH_INTERVAL_MS = 2000;

/**
 * Whether a cached register needs a new read. One whose last read was skipped always does: the
 * engine decides each time whether to skip it.
 */
function isOld({ outdated, problem, readAt = 0 }: Cell): boolean {
  return outdated === true || problem?.skipped === true || Date.now() - readAt >= STALE_AFTER_MS;
}

interface LastRequest {
  first?: bigint;
  /** The registers that have been on screen since `first` came to the top. */
  shown: ReadonlySet<bigint>;
  refreshes: number;
  reachable: boolean;
  isHeldOn?: boolean;
}

/**
 * Asks the engine to poll the visible registers. With polling off, a register is read once when it
 * comes into view without a fresh value.
 */
export function useVisibleReads(source: Source, visible: bigint[]): void {
  const { chip, card } = source;
  const polling = useLive((state) => state.polling);
  const refreshes = useLive((state) => state.refreshes);
  const pollHz = useSettings((state) => state.pollHz);
  const connected = useHost((state) => state.status === 'ready' || state.status === 'stalled');
  const last = useRef<LastRequest>({ shown: new Set(), refreshes, reachable: false });
  const resting = useNavigation((state) => state.resting);
  const chipKey = chip?.readable && connected && !resting ? chip.key : undefined;
  const rateHz = polling ? pollHz : 0;
  const present = card !== undefined;
  // A chip that its receiver powers is read even while it may be off, so read again once it is on.
  const isHeldOn = chip?.power?.by && chip.power.status === 'active';

  const request = useEffectEvent((key: string): void => {
    const before = last.current;
    const needsRead = (address: bigint): boolean => {
      const cell = liveCells(key).get(address);
      return !cell || (isOld(cell) && !(before.reachable && before.shown.has(address)));
    };
    const all = polling || refreshes !== before.refreshes || (isHeldOn && !before.isHeldOn);
    const wanted = withWholeValues(source, all ? visible : visible.filter(needsRead));
    const addresses = wanted.slice(0, MAX_VISIBLE_REGISTERS);
    // Rows that a message or a pane covers for a while are not read again when they come back.
    const isUnmoved = before.reachable && before.first === visible[0];
    const shown = new Set([...(isUnmoved ? before.shown : []), ...visible]);
    last.current = { first: visible[0], shown, refreshes, reachable: true, isHeldOn };
    useLive.setState({ polled: polling ? addresses.length : 0 });
    if (addresses.length > 0) reporting(call('poll', { chip: key, addresses, rateHz }));
  });

  const view = [visible, chip && routeSignature(chip)].join();
  useEffect(() => {
    if (chipKey === undefined || !present) last.current.reachable = false;
    if (chipKey === undefined) return;
    if (!present) {
      liveCells(chipKey).outdate();
      // A chip without its own device node raises no event when it returns, so look for it
      // regularly.
      const search = setInterval(() => callQuietly('refresh', {}), SEARCH_INTERVAL_MS);
      return () => clearInterval(search);
    }
    const timer = setTimeout(request, last.current.shown.size > 0 ? SCROLL_SETTLE_MS : 0, chipKey);
    return () => {
      clearTimeout(timer);
      callQuietly('stopPoll', {});
      useLive.setState({ polled: 0, achievedHz: undefined });
    };
  }, [chipKey, present, view, rateHz, refreshes, isHeldOn, source.map]);
}
