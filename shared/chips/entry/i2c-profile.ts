import type { LayoutFacts } from '../../model/address-layout';
import type { WireFormat } from '../../model/wire-format';
import type { NamePattern } from './name-pattern';

/** What is known of a chip as it answers on /dev/i2c-N. */
export interface I2cProfile extends WireFormat, LayoutFacts {
  driver: string;
  /** Matches the client's `name` in sysfs, or its driver's name. */
  models: NamePattern;
  /** Selects the page, but cannot be read, so Regscope could not restore it and leaves it alone. */
  bankSelector?: number;
  /** The driver's debug callbacks give wrong results, so this route comes first. */
  preferred?: boolean;
  notes?: string[];
}
