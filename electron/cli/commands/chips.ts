import { diagnoseHost, hasNoChip } from '@shared/analysis/diagnosis';
import { hex } from '@shared/base/numbers';
import { formatTable } from '@shared/base/plain-text';
import type { Chip } from '@shared/model/chip';
import type { Card } from '@shared/model/inventory';
import { powerProblem } from '@shared/model/power';
import { tellClosedCards } from '../session/pick-chip';
import { LEFT_CLOSED, type Session } from '../session/session';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';
import { failureText } from '../terminal/failure-text';

function chipJson(chip: Chip, card: Card): object {
  const { id, name, device, kind, route, readable, writable, profile, blocker } = chip;
  const { driver, busInfo } = card;
  const i2c = chip.i2c && {
    bus: chip.i2c.bus,
    address: hex(chip.i2c.address),
    address8: hex(chip.i2c.address << 1),
  };
  const unplaced = chip.unplacedOnBus === undefined ? undefined : { bus: chip.unplacedOnBus };
  const power = chip.power?.status;
  const problem = blocker && failureText(blocker);
  return {
    id,
    name,
    device,
    kind,
    route,
    readable,
    writable,
    driver,
    busInfo,
    profile,
    chip: chip.entry,
    problem,
    i2c: i2c ?? unplaced,
    power,
  };
}

function chipRow(chip: Chip): string[] {
  const accessMode = `${chip.readable ? 'r' : '-'}${chip.writable ? 'w' : '-'}`;
  return [
    chip.device,
    chip.id,
    chip.name,
    accessMode,
    chip.route,
    chip.blocker?.cause ?? powerProblem(chip.power)?.summary ?? '',
  ];
}

async function tellWhyNoChip({ inventory, engine }: Session): Promise<void> {
  const [host] = diagnoseHost(inventory, await engine.call('kernelState', {}));
  for (const { subject, finding, failure } of host!.checks)
    tell(`${subject}: ${failure ? failureText(failure) : finding!}`);
}

async function listChips(session: Session): Promise<number> {
  const { inventory, options } = session;
  const { cards } = inventory;
  const chips = cards.flatMap((card) => card.chips);
  if (options.json) {
    printJson(cards.flatMap((card) => card.chips.map((chip) => chipJson(chip, card))));
  } else if (chips.length > 0) {
    print(
      formatTable([['DEVICE', 'ID', 'NAME', 'ACCESS', 'ROUTE', 'NOTE'], ...chips.map(chipRow)]),
    );
  }
  for (const { name, failure, closed } of cards) {
    if (failure) tell(`${name}: ${failureText(failure)}`);
    if (closed && options.via === 'i2c') tell(`${name}: ${LEFT_CLOSED}`);
  }
  if (options.via !== 'i2c') tellClosedCards(inventory);
  if (hasNoChip(inventory) && options.device === undefined) await tellWhyNoChip(session);
  if (cards.length === 0) tell('there is no V4L2 device here; --demo gives a simulated board');
  return chips.every(({ isOnlyNode }) => isOnlyNode) &&
    cards.some(({ failure }) => failure && !failure.refused)
    ? EXIT.failed
    : EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .description("list chips, which opens a node of every card but an SoC's receivers")
    .action(() => run(listChips, 'all'));
