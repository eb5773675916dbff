/**
 * The risky actions that need the user's consent: a write to a register that the map marks
 * read-only, a read with side effects, and a write to an EEPROM.
 */
export const CONSENTS = ['read-only', 'read-effect', 'eeprom'] as const;
export type Consent = (typeof CONSENTS)[number];

export interface GuardQuestion {
  consent: Consent;
  /**
   * What the user is asked to consent to. For `read-only` this is the register's or field's name,
   * for `read-effect` a clause that describes the side effect, and for `eeprom` the chip's name.
   */
  subject: string;
}

/** Identifies an action that the user can take to resolve a failure. */
export type Fix =
  | 'authorise'
  | 'keepPowered'
  | 'describe'
  | 'giveChip'
  | 'giveWidth'
  | 'giveAddress'
  | 'giveBusAddress'
  | 'giveAddressWidth'
  | 'givePageRegister'
  | 'giveMap'
  | 'givePattern'
  | 'defineMacro'
  | 'chooseBusAddress'
  | 'chooseNode'
  | 'chooseTable'
  | 'chooseMap'
  | 'compareFinalValues'
  | 'setUpFormats'
  | 'startStream'
  | 'holdWithStream'
  | 'showControls'
  | 'showReceiver'
  | 'streamFirst'
  | 'overrideFormat'
  | 'useDemo';

/**
 * Machine-readable advice on a failure. The window turns it into a button, and the command line
 * into the name of a flag.
 */
export interface Remedy {
  fix?: Fix;
  /** The likely argument for the fix, such as a table's name for `chooseTable`. */
  suggestion?: string;
}

/**
 * Describes why something did not work. It is plain data and not an `Error`, since IPC drops the
 * properties of thrown errors.
 */
export interface Failure extends Remedy {
  cause: string;
  /** What the user should do, worded so that it suits both the window and the command line. */
  cure?: string;
  /** The errno's name, such as `EIO`, if the system returned one. */
  errno?: string;
  /** True if the request itself was rejected, and no hardware was touched. */
  refused?: boolean;
  /** True if the request was sent but no reply came, so it may or may not have taken effect. */
  outcomeUnknown?: boolean;
  /** True if the bus or the whole chip may be at fault, and not just the register accessed. */
  unanswered?: boolean;
  /** Set if the user's consent is needed. Sending the request again with it lets it proceed. */
  question?: GuardQuestion;
}

export type Result<T> = { ok: true; value: T } | { ok: false; failure: Failure };

/** Wraps a `Failure` so that it can be thrown. `toFailure` unwraps it where it is caught. */
export class FailureError extends Error {
  constructor(readonly failure: Failure) {
    super(describeFailure(failure));
  }
}

export function refusal(
  cause: string,
  cure?: string,
  fix?: Fix,
  suggestion?: string,
): FailureError {
  const remedy = { ...(fix && { fix }), ...(suggestion !== undefined && { suggestion }) };
  return new FailureError({ cause, cure, refused: true, ...remedy });
}

export function describeFailure({ cause, cure, errno }: Failure): string {
  const head = errno ? `${cause} (${errno}).` : `${cause}.`;
  return cure ? `${head} ${cure}` : head;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof FailureError) return error.failure;
  const message = error instanceof Error ? error.message : String(error);
  return { cause: message.replace(/\.$/, '') };
}

export function attempt<T>(work: () => T): Result<T> {
  try {
    return { ok: true, value: work() };
  } catch (error) {
    return { ok: false, failure: toFailure(error) };
  }
}

export async function attemptAsync<T>(work: () => T | Promise<T>): Promise<Result<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: toFailure(error) };
  }
}

export function unwrap<T>(result: Result<T>): T {
  if (!result.ok) throw new FailureError(result.failure);
  return result.value;
}

export const CANCELLED: Failure = { cause: 'Cancelled', errno: 'ECANCELED' };
