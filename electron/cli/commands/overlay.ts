import { FailureError, refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { formatTable } from '@shared/base/plain-text';
import {
  CAPABILITIES,
  FLAGS,
  unknownBits,
  whyUnavailable,
  type NamedBit,
} from '@shared/model/overlay/bits';
import { framebufferFacts, listChanges } from '@shared/model/overlay/overlay';
import type {
  OverlayChange,
  OverlayFormat,
  OverlayState,
  OverlayWindow,
} from '@shared/model/overlay/schema';
import { addOverlayOptions } from '../input/overlay-options';
import { withSession, type Session } from '../session/session';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';
import { failureText } from '../terminal/failure-text';

interface OverlayOptions {
  set?: number;
  clear?: number;
  chromakey?: number;
  alpha?: number;
  position?: Partial<OverlayWindow>;
  size?: Partial<OverlayWindow>;
  format?: Partial<OverlayFormat>;
  on?: boolean;
  off?: boolean;
}

/**
 * Picks the overlay node. Without -d, that is the only output overlay, or else the only overlay.
 */
function pickNode({ inventory: { cards }, options }: Session): string {
  const overlays = cards.flatMap((card) => card.overlays);
  const outputs = overlays.filter(({ kind }) => kind === 'output');
  const [chosen, rival] = outputs.length > 0 ? outputs : overlays;
  const list = overlays.map(({ device, kind }) => `${device} (${kind})`).join(', ');
  if (rival) throw refusal('There are several overlays', `Pick one with -d: ${list}.`);
  if (overlays.length > 1) tell(`overlays here: ${list}; -d picks another`);
  if (chosen) return chosen.device;
  // Try the node that -d names even if it lists no overlay, so the user sees the kernel's error.
  const named = options.device === undefined ? undefined : cards[0]?.nodes[0];
  if (named !== undefined) return named;
  const locked = cards.find((card) => card.failure?.errno === 'EACCES')?.failure;
  throw new FailureError(
    locked ?? {
      cause: 'No device here has an overlay',
      cure: 'To try overlays on the demo board, add --demo.',
    },
  );
}

function changeOf({
  set,
  clear,
  format,
  chromakey,
  alpha,
  position,
  size,
}: OverlayOptions): OverlayChange | undefined {
  const parts = { chromakey, globalAlpha: alpha, ...position, ...size };
  const window = Object.values(parts).some((value) => value !== undefined) ? parts : undefined;
  return (set ?? clear ?? format ?? window) ? { set, clear, format, window } : undefined;
}

function bitRows(
  known: NamedBit[],
  value: number,
  obstacle?: (bit: NamedBit) => string | undefined,
): string {
  const rows = known.map((named) => [
    value & named.bit ? '  [x]' : '  [ ]',
    named.name,
    hex(named.bit),
    [named.meaning, named.removed && 'Removed from current kernels', obstacle?.(named)]
      .filter(Boolean)
      .join('. '),
  ]);
  const unknown = unknownBits(known, value);
  return formatTable(
    unknown ? [...rows, ['  [x]', 'unknown', hex(unknown), 'Kept as it is']] : rows,
  );
}

function formatState(state: OverlayState): string {
  const { window, capability, flags } = state;
  const windowFacts = window
    ? {
        Window: `${window.width} × ${window.height} at ${window.left},${window.top}`,
        'Chroma key': hex(window.chromakey),
        'Global alpha': String(window.globalAlpha),
      }
    : { Window: state.windowError ?? 'unknown' };
  const facts = {
    ...framebufferFacts(state),
    ...windowFacts,
    'On or off': 'unknown: it cannot be read',
  };
  return [
    formatTable(Object.entries(facts)),
    `Capabilities ${hex(capability)}\n${bitRows(CAPABILITIES, capability)}`,
    `Flags ${hex(flags)}\n${bitRows(FLAGS, flags, (flag) => whyUnavailable(flag, capability))}`,
  ].join('\n\n');
}

async function overlay(session: Session, own: OverlayOptions): Promise<number> {
  const { engine, options } = session;
  const device = pickNode(session);
  const change = changeOf(own);
  const switchTo = own.on ?? (own.off ? false : undefined);
  await engine.call('allowWrites', { allowed: change !== undefined || switchTo !== undefined });

  const outcome = change && (await engine.call('changeOverlay', { device, change }));
  const state = outcome?.after ?? (await engine.call('readOverlay', { device }));
  const changes = outcome && listChanges(outcome);
  if (options.json) printJson({ ...state, changes });
  else print(formatState(state));
  if (changes && !options.json) {
    const rows = changes.map(({ setting, before, asked, accepted }) => [
      setting,
      before,
      asked,
      accepted,
    ]);
    print(`\n${formatTable([['SETTING', 'BEFORE', 'ASKED', 'ACCEPTED'], ...rows])}`);
  }
  if (outcome?.failure) {
    tell(failureText(outcome.failure));
    return EXIT.failed;
  }
  if (switchTo !== undefined) {
    await engine.call('switchOverlay', { device, on: switchTo });
    tell(
      `the driver accepted "${switchTo ? 'on' : 'off'}"; some switch off when the node is closed`,
    );
  }
  return EXIT.ok;
}

export const define: DefineCommand = (command, { shared, finish }) =>
  addOverlayOptions(command)
    .description('show or change a framebuffer overlay')
    .action(async (own: OverlayOptions) => {
      // Ignore --via: an overlay needs its video node opened, which `--via i2c` would prevent.
      const anyRoute = { ...shared(), via: undefined };
      finish(await withSession(anyRoute, (session) => overlay(session, own), 'harmless'));
    });
