import type { StepList } from '../../model/sequence-step';
import type { Snapshot } from '../../model/snapshot';
import type { IgnoredLine } from '../text/ignored-line';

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

export type Content = StepList | { kind: 'snapshot'; snapshot: Snapshot };

export interface Imported {
  /** For the user, such as "i2cdump output". */
  format: string;
  /** Unset while a question has no answer. */
  content?: Content;
  questions: Question[];
  ignored: IgnoredLine[];
}
