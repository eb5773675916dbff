import { controlsTable } from '@shared/analysis/controls/table';
import {
  describeDriven,
  describeMethod,
  locationOfDriven,
  type Explanation,
} from '@shared/analysis/controls/explain';
import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { formatTable } from '@shared/base/plain-text';
import { printable, quote } from '@shared/base/text';
import { findEntry } from '@shared/chips/library';
import { parseBusAddress } from '@shared/model/bus-address';
import {
  describeControlChange,
  findControl,
  parseControlValue,
  requireSettable,
  type Control,
  type ControlList,
} from '@shared/model/control';
import { chipsNamed, isChipIndex } from '@shared/model/find-chip';
import { allChips } from '@shared/model/inventory';
import { formatLocation, toLocationJson } from '@shared/model/location';
import { nameAt } from '@shared/model/map/name-at';
import { wireForTrace } from '@shared/model/trace/wire';
import { describeChip, keepStreaming, powerChip, type PickedChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

/** Converts a value for JSON output: a number if it is a safe integer, and otherwise a string. */
function jsonNumber(value: bigint | undefined): number | string | undefined {
  if (value === undefined) return undefined;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

function controlJson({ name, label, id, type, flags, menu, error, ...numbers }: Control): object {
  const { value, minimum, maximum, step, initial } = numbers;
  return {
    name,
    label,
    id: hex(id, 4),
    type,
    value: jsonNumber(value),
    error,
    minimum: jsonNumber(minimum),
    maximum: jsonNumber(maximum),
    step: jsonNumber(step),
    default: jsonNumber(initial),
    flags,
    menu: menu?.map((item) => ({ value: jsonNumber(item.value), label: item.label })),
  };
}

function printList({ options }: Session, controls: Control[]): void {
  if (options.json) printJson(controls.map(controlJson));
  else if (controls.length === 0) tell('the driver has no controls');
  else print(controlsTable(controls));
}

function parseAssignment(list: ControlList, text: string): { control: Control; value: bigint } {
  const [name = '', value] = text.split(/=(.*)/s);
  if (value === undefined)
    throw refusal(`${quote(text)} sets nothing`, 'Write NAME=VALUE, or give only names.');
  const control = requireSettable(list, findControl(list, name).id);
  return { control, value: parseControlValue(control, value) };
}

async function setAll(
  session: Session,
  { chip }: PickedChip,
  list: ControlList,
  words: string[],
): Promise<void> {
  const { engine, options } = session;
  const assignments = words.map((word) => parseAssignment(list, word));
  await powerChip(session, chip, true);
  await engine.call('allowWrites', { allowed: true });
  const results: object[] = [];
  try {
    for (const { control, value } of assignments) {
      const change = await engine.call('setControl', { chip: chip.key, id: control.id, value });
      const numbers = {
        before: jsonNumber(change.before.value),
        asked: jsonNumber(value),
        value: jsonNumber(change.accepted),
      };
      results.push({ name: control.name, ...numbers, asleep: change.wasAsleep });
      if (!options.json) print(printable(`${control.name}: ${describeControlChange(change)}`));
      if (change.awaitsControl !== undefined)
        tell('note: with --keep-streaming the sensor is on, and its driver writes at once');
      else if (change.wasAsleep)
        tell('note: the chip is powered down; with --keep-powered its driver writes at once');
    }
  } finally {
    if (options.json) printJson(results);
  }
}

function printExplanation(
  { options }: Session,
  { chip, map }: PickedChip,
  explanation: Explanation,
): void {
  const { control, method, tried, driven, alsoWritten } = explanation;
  const addressBytes = wireForTrace(chip)?.addressBytes;
  const others = alsoWritten.map((address) => formatLocation(address, addressBytes));
  const registers = driven.map((each) => ({
    place: locationOfDriven(each, addressBytes),
    ...toLocationJson(each.address, addressBytes),
    size: each.size,
    byteOrder: each.byteOrder,
    name: nameAt(map, each.address),
    formula: each.formula,
    ...describeDriven(each),
  }));
  if (options.json)
    return printJson({
      control,
      method,
      tried: tried.map(jsonNumber),
      registers,
      alsoWritten: others,
    });
  const rows = registers.map(({ place, name = '', bits, values, formula, byteOrder }) => [
    place,
    name,
    bits,
    ...values,
    [formula && `= ${formula}`, byteOrder === 'little' && 'low byte first']
      .filter(Boolean)
      .join(', '),
  ]);
  if (rows.length > 0)
    print(
      formatTable([
        ['REGISTERS', 'NAME', 'BITS', ...tried.map((value) => `AT ${value}`), ''],
        ...rows,
      ]),
    );
  if (others.length > 0)
    print(`Also written, with the same values each time: ${others.join(', ')}`);
  tell(`${describeMethod(explanation)} The controls are as they were.`);
}

/** Returns the chip's name and then the other arguments. With -d, the node's own chip is the default. */
async function withChipName({ engine, options }: Session, given: string[]): Promise<string[]> {
  const { device, via } = options;
  const [first] = given;
  if (device === undefined || via === 'i2c') return given;
  if (first !== undefined && (isChipIndex(first) || (parseBusAddress(first) ?? findEntry(first))))
    return given;
  const chips = allChips(await engine.call('scan', { device, opens: 'all' }));
  if (first !== undefined && chipsNamed(chips, first).length > 0) return given;
  const own = chips.find(({ kind }) => kind === 'bridge') ?? chips[0];
  return own ? [own.kind === 'bridge' ? own.id : own.name, ...given] : given;
}

async function controls(session: Session, given: string[], explain?: string): Promise<number> {
  const { engine } = session;
  const [name, ...words] = await withChipName(session, given);
  if (name === undefined) throw refusal('Name a chip, or give a node with -d');
  if (explain !== undefined && words.length > 0) throw refusal('--explain takes no other controls');
  const picked = await describeChip(session, name);
  const chip = picked.chip.key;
  const changes = explain !== undefined || words.some((word) => word.includes('='));
  if (!changes) await powerChip(session, picked.chip);
  const list = await engine.call('listControls', { chip, quietly: changes });
  if (list.isOfCard)
    tell(`note: the chip has no node of its own, so these are all the controls of ${list.node}`);
  if (explain !== undefined) {
    const { id } = findControl(list, explain);
    await keepStreaming(session, picked.chip);
    await engine.call('allowWrites', { allowed: true });
    printExplanation(
      session,
      picked,
      await engine.call('explainControl', { job: 'explain', chip, id }),
    );
  } else if (changes) {
    await setAll(session, picked, list, words);
  } else {
    printList(
      session,
      words.length > 0 ? words.map((word) => findControl(list, word)) : list.controls,
    );
  }
  return EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .arguments('[chip] [name=value...]')
    .description("list a chip's V4L2 controls, or set some; with -d and no chip, the node's")
    .option(
      '--explain <name>',
      'set a control to a few values, show which registers change, and restore it',
    )
    .action((chip: string | undefined, words: string[], { explain }: { explain?: string }) =>
      run((session) => controls(session, chip === undefined ? [] : [chip, ...words], explain)),
    );
