import { compareBigints } from '../base/numbers';
import type { Span } from '../model/address-ranges';
import type { MapRegister, RegisterMap } from '../model/map/map';
import type { Paging } from '../model/paging';
import type { ChipKind } from './entries';
import { i2cName, type Facts } from './entry/chip-entry';
import { CHIP_ID, idRegister, type ChipId } from './entry/chip-id';
import type { Profile } from './entry/debug-profile';
import { parseRegisters, parseUsed, type GeneratedFacts } from './entry/generated-facts';
import type { I2cProfile } from './entry/i2c-profile';

/** All that is known of one chip. Listing a chip takes little of it, so the rest waits until used. */
export class LibraryEntry {
  readonly driver: string;
  readonly i2c?: I2cProfile;
  readonly paging?: Paging;
  readonly id?: ChipId;
  readonly answersAsleep: boolean;
  /** Only these have rules, such as a read with side effects. */
  readonly writtenRegisters: MapRegister[];
  private known: { debug?: Profile[]; used?: Span[]; map?: RegisterMap } = {};

  constructor(
    readonly name: string,
    readonly kind: ChipKind,
    private readonly facts: Facts,
    private readonly generated?: () => GeneratedFacts,
  ) {
    const { driver = name, i2c, paging, id, registers = [], answersAsleep = false } = facts;
    this.driver = driver;
    this.i2c = i2c && { ...i2c, driver };
    this.paging = paging;
    this.id = id;
    this.answersAsleep = answersAsleep;
    const needsId = id && !registers.some((register) => register.name === CHIP_ID);
    this.writtenRegisters = needsId ? [...registers, idRegister(id)] : registers;
  }

  get debug(): Profile[] {
    const { driver } = this;
    return (this.known.debug ??= [this.facts.debug ?? []]
      .flat()
      .map(({ kind = 'subdev', name = i2cName(driver), ...facts }) => ({
        ...facts,
        driver,
        kind,
        name,
      })));
  }

  get source(): string | undefined {
    return this.generated?.().source;
  }

  /** What its driver uses or names. */
  get used(): Span[] {
    return (this.known.used ??= parseUsed(this.generated?.().used ?? ''));
  }

  get map(): RegisterMap {
    return (this.known.map ??= { name: this.name, registers: this.allRegisters() });
  }

  private allRegisters(): MapRegister[] {
    const generated = parseRegisters(this.generated?.().registers ?? '');
    return [...generated, ...this.writtenRegisters].sort((a, b) =>
      compareBigints(a.address, b.address),
    );
  }
}
