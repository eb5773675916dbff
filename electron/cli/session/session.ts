import { FailureError } from '@shared/base/failure';
import { ownChips } from '@shared/chips/library';
import type { EngineCalls, EngineEvent, Progress } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { Inventory } from '@shared/model/inventory';
import { EngineClient } from '../../links/client';
import { directLink } from '../../links/direct';
import { loadSystem } from '../../links/server/systems';
import type { Connect } from '../../links/transport/protocol';
import { boardOf } from '../input/host-options';
import type { SharedOptions } from '../input/options';
import { tell } from '../terminal/output';
import { eraseProgress, startProgress } from '../terminal/progress-line';
import { Interruption } from './interruption';
import { failureText } from '../terminal/failure-text';

export type Opens = PayloadOf<EngineCalls['scan']>['opens'];

export const LEFT_CLOSED = '--via i2c opens no card, so only the chips that sysfs names are listed';

export interface Session {
  engine: EngineClient;
  /** The cards and chips found. Empty until a scan, which `pickChip` does when a chip is named. */
  inventory: Inventory;
  options: SharedOptions;
  /** Rejects when the link to the engine is lost. */
  lost: Promise<never>;
  interruption: Interruption;
  /** Set by a command that follows the engine's events. */
  onEvent?: (event: EngineEvent) => void;
}

function jobProgress(): (progress: Progress) => void {
  const show = startProgress();
  const start = Date.now();
  return ({ done, total }) => {
    const seconds = Math.floor((Date.now() - start) / 1000);
    show(`${Math.floor((100 * done) / total)}% done after ${seconds} s`);
  };
}

async function withLink<T>(
  link: Connect,
  options: SharedOptions,
  work: (session: Session) => T | Promise<T>,
  opens?: Opens,
): Promise<T> {
  let session: Session | undefined;
  let reportLoss: (error: Error) => void;
  const lost = new Promise<never>((_resolve, reject) => (reportLoss = reject));
  // Avoid an unhandled rejection: most commands see a lost link as the failure of their request.
  lost.catch(() => undefined);
  const showProgress = jobProgress();
  let hasLeftChanges = false as boolean;
  const engine = new EngineClient(link, {
    event(event) {
      if (event.event === 'progress') return showProgress(event.data);
      if (session && event.event === 'inventory') session.inventory = event.data;
      session?.onEvent?.(event);
    },
    lost: (failure) => reportLoss(new FailureError(failure)),
    left(failure) {
      hasLeftChanges = true;
      tell(failureText(failure));
    },
  });
  const interruption = new Interruption(engine);
  let result: T;
  try {
    session = {
      engine,
      options,
      lost,
      interruption,
      inventory: { kernel: '', simulated: options.demo === true, cards: [] },
    };
    if (ownChips().length > 0) await engine.call('configure', { chips: {}, ownChips: ownChips() });
    if (opens) {
      const { device, via } = options;
      session.inventory = await engine.call('scan', {
        device,
        opens: via === 'i2c' ? 'none' : opens,
      });
    }
    if (options.demo) tell('this is the demo board: every value is simulated');
    result = await work(session);
  } finally {
    eraseProgress();
    await engine.close();
  }
  if (hasLeftChanges && interruption.status === undefined)
    throw new FailureError({ cause: 'The hardware may not be as it was found' });
  return result;
}

/**
 * Runs `work` with an engine for this machine, the demo or a remote board. `opens` says which
 * device nodes the initial scan may open. Without it there is no scan, so no card is opened until
 * `pickChip` knows which one is needed.
 */
export async function withSession<T>(
  options: SharedOptions,
  work: (session: Session) => T | Promise<T>,
  opens?: Opens,
): Promise<T> {
  const board = boardOf(options);
  const over = (link: Connect): Promise<T> => withLink(link, options, work, opens);
  if (!board) return over(directLink(await loadSystem(options.demo === true)));
  return (await import('./on-board')).onBoard(board, over);
}
