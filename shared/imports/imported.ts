import type { IgnoredLine } from '../ignored-line';
import type { Snapshot } from '../snapshot/snapshot';
import type { Step } from '../steps';

/** What a file may leave open. Each has a flag on the command line. */
export interface Answers {
  /** A table, mode or section, by name. */
  table?: string;
  /** 7-bit. */
  busAddress?: number;
  addressBits?: number;
  /** Of a dump in words: `swapped` exchanges the two bytes of each. */
  wordOrder?: 'as-printed' | 'swapped';
}

export interface Question {
  about: keyof Answers;
  text: string;
  choices: { value: string | number; label: string }[];
  /** The choice in force. Unset while the question still keeps the file from being read. */
  answer?: string | number;
}

export interface StepList {
  kind: 'dump' | 'sequence';
  /** The table's name, or the chip's. */
  name?: string;
  /** Where the file says that the steps go. */
  bus?: number;
  busAddress?: number;
  addressBits?: number;
  steps: Step[];
  /** The file tells what goes on the wire, so a spread value is one message on any chip. */
  inMessages?: boolean;
  /** How many lines look like steps of this sequence, but could not be read. */
  lostSteps?: number;
}

export type Content = StepList | { kind: 'snapshot'; snapshot: Snapshot };

export interface Imported {
  /** For the user, such as "i2cdump output". */
  format: string;
  /** Unset while a question has no answer. */
  content?: Content;
  questions: Question[];
  ignored: IgnoredLine[];
}
