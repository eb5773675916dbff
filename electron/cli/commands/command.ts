import type { Command } from 'commander';
import type { SharedOptions } from '../input/options';
import type { Opens, Session } from '../session/session';

/** What a command's action needs of the program. */
export interface CommandContext {
  /** The options that belong to the program, once they are parsed. */
  shared: () => SharedOptions;
  /** Sets the exit status. */
  finish: (status: number) => void;
  /** Runs work with an engine, and finishes with the status that it gives. */
  run: (work: (session: Session) => number | Promise<number>, opens?: Opens) => Promise<void>;
}

/** Gives a command its arguments, options and action. Each command's file exports one as `define`. */
export type DefineCommand = (command: Command, context: CommandContext) => Command;
