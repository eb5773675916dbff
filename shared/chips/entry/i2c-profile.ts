import type { LayoutFacts } from '../../model/address-layout';
import type { WireFormat } from '../../model/wire-format';

/** What is known of a chip as it answers on /dev/i2c-N. With pages, the ranges are one page's. */
export interface I2cProfile extends WireFormat, LayoutFacts {
  driver: string;
  /** The driver's debug callbacks give wrong results, so this route comes first. */
  preferred?: boolean;
  notes?: string[];
}
