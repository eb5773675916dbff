// Learns a chip from its driver's source: makes a chip file, and says where each fact comes from.
import { refusal } from '../../base/failure';
import { hex } from '../../base/numbers';
import type { ChipFile } from '../../chips/entry/schema';
import { formatSteps } from '../../chips/entry/sequences';
import { builtInFile, modelIn, ownFile } from '../../chips/library';
import { LibraryEntry } from '../../chips/library-entry';
import { formatLocation, LAST_PAGE, onPage } from '../../model/location';
import type { LearnAnswers } from './answers';
import { observe, type Behaviour } from './behaviour';
import { findChipId, type FoundId } from './chip-id';
import { describeLearnt, type Fact } from './describe';
import { Driver, type SourceFile } from './driver';
import { namesOfDriver } from './driver-names';
import { generatedFacts } from './generated-facts';
import { findPages, findSelector, type Pages, type Selector } from './pages';
import { nameRegisters } from './register-names';
import { sequencesOf } from './sequences';

export interface LearnQuestion {
  about: 'addressBits' | 'pageRegister';
  text: string;
  choices: { value: number | 'none'; label: string }[];
}

export interface Learnt {
  name: string;
  /** Unset while a question is open. */
  file?: ChipFile;
  question?: LearnQuestion;
  facts: Fact[];
  cautions: string[];
}

const UNKNOWN_SIDE_EFFECTS =
  "A driver's source does not say which reads change the chip, so no register is marked as unsafe to read.";

const USES_I2C = /i2c|cci_|sccb/i;

function namesOf({ text, files }: Driver): string[] {
  const ofFiles = files.map(({ name }) => name.replace(/\.\w+$/, ''));
  const models = (names: string[]): string[] =>
    [...new Set(names.map(modelIn))].filter((name) => /^[a-z\d][\w-]*$/.test(name));
  const stated = models(namesOfDriver(text));
  const names = stated.length > 0 ? stated : models(ofFiles).slice(0, 1);
  if (names.length === 0)
    throw refusal('The source does not name its chip', 'Name the file after it.');
  // Of a driver's several names, the one in its file's name is the chip's own.
  const isOfFile = (name: string): number =>
    Number(ofFiles.some((file) => file.toLowerCase().includes(name)));
  return names.sort((a, b) => isOfFile(b) - isOfFile(a));
}

function askAddressBits({ signs }: Behaviour): LearnQuestion {
  return {
    about: 'addressBits',
    text: `The source ${signs.length > 0 ? 'uses several address widths' : 'does not show the address width'}. How many bits has a register's address?`,
    choices: [8, 16, 32].map((value) => ({ value, label: `${value} bits` })),
  };
}

function askPageRegister({ address }: Selector): LearnQuestion {
  return {
    about: 'pageRegister',
    text: `The tables write ${hex(address)} much as a page register is written. Does it select pages?`,
    choices: [
      { value: Number(address), label: `${hex(address)} selects pages` },
      { value: 'none', label: 'The chip has no pages' },
    ],
  };
}

function i2cOf({ setup, format }: Behaviour, earlier: ChipFile | undefined): ChipFile['i2c'] {
  const { size, step, byteOrder, burst, stopBeforeRead } = format;
  const addressBytes = setup.addressBytes!;
  const last = 2n ** BigInt(8 * addressBytes) - BigInt(step);
  return {
    addressBytes,
    byteOrder,
    autoIncrement: burst !== undefined && step === size,
    stopBeforeRead: stopBeforeRead || undefined,
    // Nothing is known of the driver's debug callbacks, if it has any.
    preferred: true,
    ranges: [
      {
        addresses: `0x00-${hex(last)}`,
        ...(step > 1 && { step }),
        ...(size > 1 && { size }),
        browse: addressBytes > 1 ? [] : undefined,
      },
    ],
    readHazards: earlier?.i2c?.readHazards,
    writeHazards: earlier?.i2c?.writeHazards,
    notes: [UNKNOWN_SIDE_EFFECTS],
  };
}

function pagingOf(
  { address }: Selector,
  { pages, mask, isRemembered }: Pages,
  size: number,
): ChipFile['paging'] {
  return {
    selector: {
      address: hex(address),
      size,
      mask: mask === undefined ? undefined : hex(mask),
      mayBeWriteOnly: isRemembered || undefined,
    },
    pages: pages.map((page) => ({ page })),
    lastPage: Number(mask ?? LAST_PAGE),
  };
}

function idOf(
  { address, size, byteOrder, expected, mask, before }: FoundId,
  pages: Pages | undefined,
): ChipFile['id'] {
  // A driver that selects no page first reads the ID on the one that the chip starts with.
  const selected = pages?.selectedBy(before);
  const page =
    selected === undefined ? pages?.pages.find((each) => each === 0) : (selected ?? undefined);
  return {
    address: formatLocation(page === undefined ? address : onPage(page, address)),
    size,
    byteOrder: byteOrder === 'little' ? byteOrder : undefined,
    expected: expected.map((value) => hex(value, size)),
    mask: mask === undefined ? undefined : hex(mask, size),
  };
}

function kindOf({ source: { code } }: Driver): ChipFile['kind'] {
  if (code.includes('MEDIA_ENT_F_LENS')) return 'lens';
  return /sensor|exposure/i.test(code) ? 'sensor' : 'other';
}

export function learnChip(files: readonly SourceFile[], answers: LearnAnswers = {}): Learnt {
  const driver = new Driver(files, answers.defines);
  if (driver.functions.size === 0 || !USES_I2C.test(driver.text))
    throw refusal(
      'This is not the source of a driver for an I2C chip',
      "Give the driver's .c file, with its headers beside it.",
    );
  const [name, ...otherNames] = namesOf(driver) as [string];
  const behaviour = observe(driver, answers.addressBits && answers.addressBits / 8);
  const { setup, tables, runs, format } = behaviour;
  const open = (question: LearnQuestion): Learnt => ({ name, question, facts: [], cautions: [] });
  if (setup.addressBytes === undefined) return open(askAddressBits(behaviour));

  const buses = runs.map(({ bus }) => bus);
  const found = setup.addressBytes === 1 ? findSelector(driver, tables.whole, buses) : undefined;
  const { pageRegister: given } = answers;
  if (given === undefined && found?.isSure === false) return open(askPageRegister(found));
  const selector =
    given === undefined
      ? found
      : given === 'none'
        ? undefined
        : { address: BigInt(given), isSure: true };
  const pages = selector && findPages(selector.address, tables.whole, buses);
  const id = findChipId(behaviour, name);

  const own = ownFile(name);
  const earlier = own ?? builtInFile(name);
  const head: ChipFile = {
    format: 'regscope-chip',
    version: 1,
    name,
    kind: kindOf(driver),
    id: id && idOf(id, pages),
    i2c: i2cOf(behaviour, earlier),
    paging: pages && pagingOf(selector, pages, format.size),
  };
  const naming = nameRegisters(behaviour, name, pages, selector?.address);
  const sequences = sequencesOf(behaviour).map(({ name, steps }) => ({
    name,
    steps: formatSteps(steps),
  }));
  const generated = {
    source: files.map((file) => file.name).join(', '),
    ...generatedFacts(behaviour, new LibraryEntry(head), {
      ...naming.correction,
      names: otherNames,
    }),
    sequences: sequences.length > 0 ? sequences : undefined,
  };
  // What the user added to an earlier chip file stays, unless the source states it.
  const file = { ...own, ...head, generated };
  return {
    name,
    file,
    ...describeLearnt(file, behaviour, { id, selector, naming, answers, earlier }),
  };
}
