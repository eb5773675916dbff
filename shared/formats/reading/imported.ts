import type { ByteOrder } from '../../base/bits';
import type { Failure } from '../../base/failure';
import type { StepList } from '../../model/sequence-step';
import type { Snapshot } from '../../model/snapshot';
import type { IgnoredLine } from '../text/ignored-line';

/** Used in place of a bus address to select the steps of every chip, in file order. */
export const ALL_CHIPS = 'all';

/** The questions that reading a file may raise. Each has a command-line flag for its answer. */
export interface Choices {
  /** The name of the table, mode, section, map or page to read. */
  table?: string;
  /** The 7-bit I2C address of the chip whose steps to read. */
  busAddress?: number | typeof ALL_CHIPS;
  addressBits?: number;
  /** For a dump of 16-bit words: `swapped` exchanges the two bytes of each word. */
  wordOrder?: 'as-printed' | 'swapped';
}

export interface Answers extends Choices {
  /**
   * The user's line patterns, such as `wr({address}, {value})`. They replace all built-in formats.
   */
  patterns?: string[];
  /** Preprocessor definitions for C, each as `NAME` or `NAME=VALUE`. */
  defines?: string[];
  /** For a dump by name: where a map puts each of its registers. */
  places?: { name: string; address: string; size: number; byteOrder?: ByteOrder }[];
}

/**
 * Default answers to a file's import questions, such as its address width, taken from the chips
 * that the file is meant for. A hint is used only if the file offers it as a choice.
 */
export interface Hints extends Choices {
  /** The register address width of each chip in bits, keyed by its bus address in the file. */
  addressBitsAt?: ReadonlyMap<number, number | undefined>;
}

export interface Question {
  about: keyof Choices;
  text: string;
  choices: { value: string | number; label: string }[];
  /** The current answer. Unset if the file cannot be read until the user answers. */
  answer?: string | number;
}

export type Content = StepList | { kind: 'snapshot'; snapshot: Snapshot };

/** How the user's patterns interpret one line. */
export interface LineReading {
  line: number;
  text: string;
  reading: string;
  isStep: boolean;
}

/** One line that represents a set of unparsed lines that differ only in their numbers. */
export interface Sample {
  text: string;
  /**
   * The placeholder name for each number in the line, or undefined where the text does not show it.
   */
  names: (string | undefined)[];
  /**
   * Whether the line could be a write. False for a delay, a failure report, or a read among writes.
   */
  mightBeWrite: boolean;
  /** True if over a third of the possible write lines differ from this one only in numbers. */
  isTypical: boolean;
  /** The text reports failed accesses, and the values on such lines may not be real. */
  mayHaveFailed: boolean;
}

export interface Imported {
  /** The format's name as shown to the user, such as "i2cdump output". */
  format: string;
  /** What was read. Unset while a question has no answer, or if the file is refused. */
  content?: Content;
  questions: Question[];
  ignored: IgnoredLine[];
  /** Why no reader could use the text. A pattern from the user might still read it. */
  refusal?: Failure;
  /** One example of each kind of unparsed line that might be a write or delay, commonest first. */
  samples?: Sample[];
  /** The text is source code or a piece of it, so no pattern is suggested. */
  isCode?: boolean;
  readings?: LineReading[];
  /** The names in a dump that is refused because it has no addresses. `places` answers that. */
  unplacedNames?: string[];
  /**
   * The macro names in the file's preprocessor conditions. Setting them in `defines` selects other
   * branches.
   */
  conditions?: string[];
}
