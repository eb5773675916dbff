import { refusal } from '../../base/failure';
import type { Step } from '../../model/sequence-step';

const SCAN_ROW = /^\s{0,40}[0-7]0:(?: {1,30}(?:--|UU|[0-7][\da-f])){1,16} {0,30}$/gm;

function busScan(): Error {
  return refusal(
    'The grid is a scan of the bus by i2cdetect, and has no register values',
    'Use i2cdump on the address that answers.',
  );
}

/** Throws if a text that no reader took has i2cdetect's rows, with `--` where nothing answers. */
export function refuseScanGrid(text: string): void {
  const rows = text.slice(0, 65_536).match(SCAN_ROW) ?? [];
  if (rows.filter((row) => row.includes('--')).length > 1) throw busScan();
}

/**
 * Throws if a grid is i2cdetect output rather than a register dump. The two look alike, but in a
 * bus scan every value equals its own address.
 */
export function refuseBusScan(text: string, steps: readonly Step[]): void {
  const values = steps.filter((step) => step.kind === 'value');
  if (!/\bi2cdetect\b/i.test(text) || values.some(({ address, value }) => value !== address))
    return;
  // A grid without any value may also be an i2cdump of a chip that does not answer.
  if (values.length === 0 && /\bi2cdump\b/i.test(text)) return;
  throw busScan();
}
