/** What a login asks the user. The answer is passed on, and kept nowhere. */
export interface Question {
  /** `confirm` takes "yes" or "no". */
  kind: 'secret' | 'confirm';
  /** In the words of whoever asks, on one line or several. */
  text: string;
}

/** Gives undefined if the user declines to answer. */
export type Ask = (question: Question) => Promise<string | undefined>;
