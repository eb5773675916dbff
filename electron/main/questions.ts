import type { HostState } from '@shared/model/host';
import type { Question } from '@shared/model/question';

interface Open {
  question: NonNullable<HostState['question']>;
  /** The link that asks. */
  asker: object;
  resolve(answer: string | undefined): void;
}

/** What a login asks the user in the window, one question at a time. */
export class Questions {
  private open?: Open;
  private lastId = 0;

  constructor(private readonly changed: () => void) {}

  get current(): HostState['question'] {
    return this.open?.question;
  }

  ask(asker: object, question: Question): Promise<string | undefined> {
    this.open?.resolve(undefined);
    return new Promise((resolve) => {
      this.open = { question: { ...question, id: ++this.lastId }, asker, resolve };
      this.changed();
    });
  }

  /** An answer to an earlier question must not reach whoever asks now. */
  answer(id: number, text: string | undefined): void {
    if (this.open?.question.id !== id) return;
    const { open } = this;
    this.open = undefined;
    // First, since Electron may run what follows the answer in the middle of sending this state.
    this.changed();
    open.resolve(text);
  }

  withdraw(asker: object): void {
    if (this.open?.asker === asker) this.answer(this.open.question.id, undefined);
  }
}
