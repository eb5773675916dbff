import { compareBigints } from '../base/numbers';
import type { Span } from '../model/address-ranges';
import { fromFileRegister } from '../model/map/file-register';
import type { MapRegister, RegisterMap } from '../model/map/map';
import type { Paging } from '../model/paging';
import type { DeclaredTiming, TimingFormulas } from '../model/timing';
import { CHIP_ID, idRegister, type ChipId } from './entry/chip-id';
import type { Profile } from './entry/debug-profile';
import { chipIdOf, debugProfileOf, i2cProfileOf, pagingOf } from './entry/from-file';
import { parseRegisters, parseUsed } from './entry/generated-facts';
import type { I2cProfile } from './entry/i2c-profile';
import type { ChipKind } from './entry/kinds';
import type { ChipFile } from './entry/schema';

/**
 * One chip of the library. Its map and debug profiles are parsed on first use, since listing chips
 * does not need them.
 */
export class LibraryEntry {
  readonly name: string;
  readonly kind: ChipKind;
  readonly driver: string;
  readonly i2c?: I2cProfile;
  readonly paging?: Paging;
  readonly id?: ChipId;
  readonly answersAsleep: boolean;
  readonly timing?: TimingFormulas;
  readonly misleadingFigures: (keyof DeclaredTiming)[];
  /** The driver's source files in the kernel tree. */
  readonly source?: string;
  private known: { debug?: Profile[]; written?: MapRegister[]; used?: Span[]; map?: RegisterMap } =
    {};

  constructor(private readonly file: ChipFile) {
    const { name, kind, driver = name, i2c, paging, id } = file;
    this.name = name;
    this.kind = kind;
    this.driver = driver;
    this.i2c = i2c && i2cProfileOf(i2c, driver);
    this.paging = paging && pagingOf(paging);
    this.id = id && chipIdOf(id);
    this.answersAsleep = file.answersAsleep ?? false;
    this.timing = file.timing;
    this.misleadingFigures = file.misleadingFigures ?? [];
    this.source = file.generated?.source;
  }

  /**
   * The registers that the chip file lists outside its `generated` part, plus the ID register. Only
   * these can have rules, such as a read side effect.
   */
  get writtenRegisters(): MapRegister[] {
    if (this.known.written) return this.known.written;
    const registers = (this.file.registers ?? []).map(fromFileRegister);
    const needsId = this.id && !registers.some(({ name }) => name === CHIP_ID);
    return (this.known.written = needsId ? [...registers, idRegister(this.id)] : registers);
  }

  get debug(): Profile[] {
    const { debug = [] } = this.file;
    return (this.known.debug ??= debug.map((each) => debugProfileOf(each, this.driver)));
  }

  /** The addresses that the chip's driver uses or names. */
  get used(): Span[] {
    return (this.known.used ??= parseUsed(this.file.generated?.used));
  }

  get map(): RegisterMap {
    return (this.known.map ??= { name: this.name, registers: this.allRegisters() });
  }

  private allRegisters(): MapRegister[] {
    const replaced = new Set(this.file.registers?.map((each) => fromFileRegister(each).address));
    const generated = parseRegisters(this.file.generated?.registers).filter(
      ({ address }) => !replaced.has(address),
    );
    return [...generated, ...this.writtenRegisters].sort((a, b) =>
      compareBigints(a.address, b.address),
    );
  }
}
