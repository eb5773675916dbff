import { compareBigints } from '../base/numbers';
import type { Span } from '../model/address-ranges';
import type { MapRegister, RegisterMap } from '../model/map/map';
import type { Paging } from '../model/paging';
import type { ChipKind } from './entries';
import { i2cName, type Facts } from './entry/chip-entry';
import { CHIP_ID, idRegister, type ChipId } from './entry/chip-id';
import type { Profile } from './entry/debug-profile';
import { parseRegisters, parseUsed } from './entry/generated-facts';
import type { I2cProfile } from './entry/i2c-profile';
import { driverFacts } from './generated/driver-facts';

/** All that is known of one chip. Listing a chip takes little of it, so the rest waits until used. */
export class LibraryEntry {
  readonly driver: string;
  readonly i2c?: I2cProfile;
  readonly paging?: Paging;
  readonly id?: ChipId;
  readonly answersAsleep: boolean;
  private known: { debug?: Profile[]; written?: MapRegister[]; used?: Span[]; map?: RegisterMap } =
    {};

  constructor(
    readonly name: string,
    readonly kind: ChipKind,
    private readonly facts: Facts,
  ) {
    const { driver = name, i2c, paging, id, answersAsleep = false } = facts;
    this.driver = driver;
    this.i2c = i2c && { ...i2c, driver };
    this.paging = paging;
    this.id = id;
    this.answersAsleep = answersAsleep;
  }

  /** Only these have rules, such as a read with side effects. */
  get writtenRegisters(): MapRegister[] {
    if (this.known.written) return this.known.written;
    const registers = this.facts.registers?.() ?? [];
    const needsId = this.id && !registers.some(({ name }) => name === CHIP_ID);
    return (this.known.written = needsId ? [...registers, idRegister(this.id)] : registers);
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
    return driverFacts(this.name)?.source;
  }

  /** What its driver uses or names. */
  get used(): Span[] {
    return (this.known.used ??= parseUsed(driverFacts(this.name)?.used ?? ''));
  }

  get map(): RegisterMap {
    return (this.known.map ??= { name: this.name, registers: this.allRegisters() });
  }

  private allRegisters(): MapRegister[] {
    const generated = parseRegisters(driverFacts(this.name)?.registers ?? '');
    return [...generated, ...this.writtenRegisters].sort((a, b) =>
      compareBigints(a.address, b.address),
    );
  }
}
