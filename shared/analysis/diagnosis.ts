import { describeFailure, type Failure } from '../base/failure';
import { describeAddress } from '../model/bus-address';
import { routeTitle, type Chip } from '../model/chip';
import { mayHaveRegisters } from '../model/find-chip';
import { allChips, type Card, type Inventory } from '../model/inventory';
import type { KernelState } from '../model/kernel-state';
import { powerProblem } from '../model/power';
import { checkEmptyHost, type Check } from './nothing-found';

export interface Diagnosis {
  name: string;
  /** The key of the chip diagnosed. Unset if the diagnosis is about a whole card or the host. */
  chipKey?: string;
  works: boolean;
  summary: string;
  checks: Check[];
}

function powerChecks({ power }: Chip): Check[] {
  if (!power) return [];
  const problem = powerProblem(power);
  if (problem) return [{ subject: 'Power', failure: problem.failure }];
  const holder = power.by && (power.by === 'node' ? 'an open video node' : 'a stream');
  const remark = power.kept ? ', kept on by Regscope' : holder && `; it needs ${holder}`;
  return [{ subject: 'Power', finding: power.status + (remark ?? '') }];
}

function diagnoseChip(chip: Chip): Diagnosis {
  const unpowered = powerProblem(chip.power);
  const routes = chip.routes.map(({ route, title, node, blocker }): Check => {
    const address = route === 'i2c' && chip.i2c ? ` at ${describeAddress(chip.i2c.address)}` : '';
    return {
      subject: title,
      ...(blocker ? { failure: blocker } : { finding: node + address }),
    };
  });
  let summary = `reachable through ${routeTitle(chip)}`;
  if (unpowered) summary = unpowered.summary.toLowerCase();
  if (!chip.readable) summary = 'cannot be read';
  return {
    name: chip.name,
    chipKey: chip.key,
    works: chip.readable && !unpowered,
    summary,
    checks: [...routes, ...powerChecks(chip)],
  };
}

function diagnoseCard({ name, failure, closed }: Card): Diagnosis[] {
  const finding = (summary: string, obstacle: Failure): Diagnosis[] => [
    { name, works: false, summary, checks: [{ subject: 'V4L2 debug', failure: obstacle }] },
  ];
  if (!closed) return failure ? finding('does not list its chips', failure) : [];
  const reason = closed.effect ? `, since opening it ${closed.effect}` : '';
  return finding('was not asked', {
    cause: `${closed.node} is left closed${reason}`,
    cure: 'Choose the card to open it.',
    fix: 'chooseNode',
    suggestion: closed.node,
  });
}

/**
 * Reports which cards and chips can be reached, and what blocks the others. It uses only the
 * inventory, and touches no chip.
 */
export function diagnose({ cards }: Inventory): Diagnosis[] {
  return cards.flatMap((card) => [
    ...diagnoseCard(card),
    ...card.chips.filter(({ isOnlyNode }) => !isOnlyNode).map(diagnoseChip),
  ]);
}

export function hasNoChip(inventory: Inventory): boolean {
  return !allChips(inventory).some(mayHaveRegisters);
}

/** Explains a host without any chip whose registers may be reached. Empty for any other host. */
export function diagnoseHost(inventory: Inventory, { i2c }: KernelState): Diagnosis[] {
  if (!hasNoChip(inventory)) return [];
  const summary = inventory.cards.length === 0 ? 'nothing found' : 'no chip with registers found';
  return [{ name: 'This host', works: false, summary, checks: checkEmptyHost(inventory, i2c) }];
}

/** Reports deferred probes, unbound sub-devices and unavailable tracing. Empty if all is well. */
export function diagnoseKernel({ deferred, awaited, noTracing }: KernelState): Diagnosis[] {
  const amiss = (name: string, summary: string, checks: Check[]): Diagnosis[] =>
    checks.length > 0 ? [{ name, works: false, summary, checks }] : [];
  const ofDeferred = deferred.map(({ device, reason }) => ({
    subject: device,
    failure: {
      cause: reason || 'Its driver gave no reason',
      cure: 'It lacks a clock, regulator, pin or other device. See that the driver of that is loaded.',
    },
  }));
  const ofAwaited = awaited.map(({ waiter, subdevs }) => ({
    subject: waiter,
    failure: {
      cause: `It waits for ${subdevs.join(', ')}`,
      cure: 'Their drivers have not bound. A trace of their probe shows why.',
    },
  }));
  return [
    ...amiss('Deferred probes', 'these drivers wait to be tried again', ofDeferred),
    ...amiss('Awaited sub-devices', 'these make no nodes until all are there', ofAwaited),
    ...amiss(
      'Tracing',
      'is not available',
      noTracing ? [{ subject: 'tracefs', failure: noTracing }] : [],
    ),
  ];
}

export function diagnosisAsText({ name, summary, checks }: Diagnosis): string {
  const lines = checks.map(({ subject, finding = '', failure }) =>
    failure ? `  no  ${subject}: ${describeFailure(failure)}` : `  ok  ${subject}: ${finding}`,
  );
  return [`${name}: ${summary}`, ...lines].join('\n');
}
