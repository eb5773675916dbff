/** What the generator cannot see in a driver's source. Names are as the driver has them. */
export interface Correction {
  /** From drivers/media/i2c. By default, the entry's name with `.c`. */
  files?: string[];
  /** Where the facts are from, if the driver is not in that folder. They are then all given here. */
  source?: string;
  /** In place of the names that the driver binds by. */
  names?: string[];
  moreNames?: string[];
  /** Which of the macros that were taken for registers are registers of this chip. */
  only?: RegExp;
  drop?: RegExp;
  /** Fields that are not what they seem, as `REGISTER.FIELD`. */
  dropFields?: RegExp;
  /** Cut from each name, where it is not one that can be left out anyway. */
  prefix?: RegExp;
  /** In bytes, by a pattern for the name without its prefix. The order is the chip's usual one. */
  sizes?: Record<string, number>;
  /** NAME_H and NAME_L hold plain bytes of one value. */
  joinsParts?: boolean;
  /** The page or pages of the names that match. The first match counts. */
  pages?: [RegExp, number | number[]][];
  /** The page of this macro and of those defined after it. */
  pagesFrom?: Record<string, number>;
  pageInHighByte?: boolean;
  /** Registers in the generated form. They replace what was found at their addresses. */
  add?: string;
  /** Addresses that the driver works out as it runs, as spans. */
  used?: string;
}
