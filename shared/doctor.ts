import type { Failure } from './failure';
import { describeAddress } from './i2c';
import { ROUTE_NAMES, type Chip, type Inventory } from './model';

export interface Check {
  subject: string;
  /** What works, when there is no failure. */
  finding?: string;
  failure?: Failure;
}

export interface Diagnosis {
  name: string;
  /** Unset for a finding about a whole card or the host. */
  chipKey?: string;
  works: boolean;
  summary: string;
  checks: Check[];
}

export const POWERED_DOWN: Failure = {
  cause: 'The chip is powered down: its driver has runtime-suspended it',
  cure: 'Choose "Keep powered" (--keep-powered), or start streaming.',
  fix: 'keepPowered',
};

function powerChecks({ power }: Chip): Check[] {
  if (!power) return [];
  if (power.status === 'suspended') return [{ subject: 'Power', failure: POWERED_DOWN }];
  return [
    {
      subject: 'Power',
      finding: power.kept ? `${power.status}, kept on by Regscope` : power.status,
    },
  ];
}

function diagnoseChip(chip: Chip): Diagnosis {
  const asleep = chip.power?.status === 'suspended';
  const routes = chip.routes.map(({ route, node, blocker }): Check => {
    const address = route === 'i2c' && chip.i2c ? ` at ${describeAddress(chip.i2c.address)}` : '';
    return {
      subject: ROUTE_NAMES[route],
      ...(blocker ? { failure: blocker } : { finding: node + address }),
    };
  });
  let summary = `reachable through ${ROUTE_NAMES[chip.route]}`;
  if (asleep) summary = 'powered down';
  if (!chip.readable) summary = 'cannot be read';
  return {
    name: chip.name,
    chipKey: chip.key,
    works: chip.readable && !asleep,
    summary,
    checks: [...routes, ...powerChecks(chip)],
  };
}

/** What works and what blocks the rest. It rests on the inventory alone, and touches no chip. */
export function diagnose({ cards }: Inventory): Diagnosis[] {
  if (cards.length === 0) {
    const failure = {
      cause: 'There is no V4L2 device, and no known video chip on I2C',
      cure: 'See dmesg for why the driver did not bind. A chip can still be reached as BUS:ADDR.',
    };
    return [
      {
        name: 'This host',
        works: false,
        summary: 'nothing found',
        checks: [{ subject: 'Devices', failure }],
      },
    ];
  }
  return cards.flatMap(({ name, failure, chips }) => [
    ...(failure
      ? [
          {
            name,
            works: false,
            summary: 'does not list its chips',
            checks: [{ subject: ROUTE_NAMES.v4l2, failure }],
          },
        ]
      : []),
    ...chips.map(diagnoseChip),
  ]);
}
