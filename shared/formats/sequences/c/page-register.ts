// Detects a page-select register by the name of its `#define`. In a table, a write to that register
// looks like any other write.
import { hex } from '../../../base/numbers';
import type { Step } from '../../../model/sequence-step';
import { addressOf, Unreadable } from '../../c/cells';
import type { Define } from '../../c/directives';
import type { Macros } from '../../c/macros';
import type { Findings } from '../../reading/findings';

const SELECTOR =
  /(?:^|_)(?:(?:PAGE|BANK)_?(?:SEL(?:ECT(?:OR)?)?(?:_REG)?|REG(?:ISTER)?|ADDR(?:ESS)?|CTR?L)|(?:REG|SEL(?:ECT)?)_(?:PAGE|BANK)(?:_?MODE)?)$/i;

export function namesSelector(name: string): boolean {
  return SELECTOR.test(name);
}

function addressNamed(name: string, macros: Macros): bigint | undefined {
  try {
    return addressOf(name, macros).address;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return undefined;
  }
}

/**
 * Reports each register that is named like a page selector and that the sequence writes. A name is
 * not enough evidence to assign pages to the addresses, so the user decides.
 */
export function notePageRegisters(
  steps: readonly Step[],
  defines: Define[],
  macros: Macros,
  findings: Findings,
): void {
  const named = defines.filter(({ name, parameters }) => !parameters && namesSelector(name));
  if (named.length === 0) return;
  const written = new Set(steps.map((step) => (step.kind === 'value' ? step.address : -1n)));
  for (const { name, line } of named) {
    const address = addressNamed(name, macros);
    if (address === undefined || !written.delete(address)) continue;
    findings.note(
      { line, text: `#define ${name}` },
      'the sequence selects pages with this register, so one address may mean several registers',
      { fix: 'givePageRegister', suggestion: hex(address) },
    );
  }
}
