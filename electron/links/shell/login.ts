import { FailureError, toFailure, type Failure } from '@shared/base/failure';
import { printable } from '@shared/base/text';
import { boardName, type BoardHost } from '@shared/model/host';
import type { Ask, Question } from '@shared/model/question';
import { fittedTo, processorOf } from '../../stub/processors';
import { startChild, type Child, type Ending } from '../transport/child';
import { READY } from '../transport/notices';
import { serveAskpass, type AskpassServer } from './askpass-server';
import * as explain from './explain-board';
import { explainSsh } from './explain-ssh';
import { NoticeReader, type ShellNotice } from './notice-reader';
import { shellCommand } from './shell-command';
import { startScript } from './start-script';
import { asPrintfFormat, loadStubs, type Stubs } from './stubs';

/** The timeout of each step of the login. Time spent waiting for the user does not count. */
const STEP_LIMIT_MS = 90_000;

export interface LoginListener {
  /**
   * Called when the stub has started on the board. All further output comes from the stub, and
   * `rest` is the part of it that has already been read.
   */
  ready(processor: string, rest: Buffer): void;
  failed(failure: Failure): void;
}

/** Opens a shell on a board, and runs the script that installs and starts the stub. */
export class Login {
  readonly child: Child;
  private readonly name: string;
  private readonly stubs: Stubs;
  private readonly askpass?: AskpassServer;
  private sent?: Buffer;
  private usesSudo = false;
  private lastQuestion?: string;
  private timer?: NodeJS.Timeout;
  private isOver = false;

  /** `ask` prompts the user. Without it, a login that needs a password or a confirmation fails. */
  constructor(
    private readonly host: BoardHost,
    distFolder: string,
    private readonly listener: LoginListener,
    private readonly ask?: Ask,
  ) {
    this.name = boardName(host);
    this.stubs = loadStubs(distFolder);
    // Validate the host first, so that an invalid one throws before the askpass socket is created.
    shellCommand(host, undefined);
    this.askpass = ask && serveAskpass(distFolder, (question) => this.askUser(question));
    this.child = startChild(shellCommand(host, this.askpass?.env));
    const { stdin, stdout, stderr } = this.child.process;
    // Read both streams: sudo prompts on stderr, and some links merge stderr into stdout.
    for (const stream of [stdout, stderr]) {
      const reader = new NoticeReader();
      stream.on('data', (chunk: Buffer | string) => this.receive(reader, Buffer.from(chunk)));
    }
    void this.child.ended.then((ending) => this.fail(this.explain(ending)));
    stdin.write(startScript(this.stubs.version, host.asRoot === true));
    this.awaitStep();
  }

  end(): void {
    this.isOver = true;
    clearTimeout(this.timer);
    this.askpass?.close();
  }

  private receive(reader: NoticeReader, chunk: Buffer): void {
    if (this.isOver) return;
    for (const notice of reader.add(chunk)) {
      const failure = explain.explainNotice(this.name, notice);
      if (failure) return this.fail(failure);
      if (notice.word === READY) {
        this.end();
        this.child.forgetStderr();
        return this.listener.ready(notice.detail, reader.rest);
      }
      this.awaitStep();
      this.answer(notice).then(
        (line) => line !== undefined && !this.isOver && this.child.process.stdin.write(`${line}\n`),
        (error: unknown) => this.fail(toFailure(error)),
      );
    }
  }

  private async answer({ word, detail, bytes }: ShellNotice): Promise<string | undefined> {
    if (word === 'header') {
      const processor = processorOf(bytes!);
      if (!processor) throw new FailureError(explain.unknownProcessor(this.name, bytes!));
      this.sent = fittedTo(bytes!, processor, this.stubs.builds.get(processor)!);
      return asPrintfFormat(this.sent);
    }
    if (word === 'copy') return this.sent?.equals(bytes!) ? 'same' : 'differs';
    this.usesSudo ||= word === 'sudo';
    if (word !== 'password') return undefined;
    if (!this.ask) throw new FailureError(explain.sudoNeedsPassword(this.name));
    const text = `Password of ${printable(detail)} for sudo on ${this.name}:`;
    return this.askUser({ kind: 'secret', text });
  }

  private async askUser(question: Question): Promise<string | undefined> {
    clearTimeout(this.timer);
    const again = question.text === this.lastQuestion ? 'That answer was not accepted.\n' : '';
    this.lastQuestion = question.text;
    const answer = await this.ask!({ ...question, text: again + question.text });
    // Reject line breaks: text after one would be read as the next answer, or as a protocol frame.
    if (answer !== undefined && !/[\r\n]/.test(answer)) {
      this.awaitStep();
      return answer;
    }
    this.fail(explain.LOGIN_CANCELLED);
    return undefined;
  }

  private awaitStep(): void {
    clearTimeout(this.timer);
    if (this.isOver) return;
    const cause = `${this.name} made no progress for ${STEP_LIMIT_MS / 1000} s while connecting`;
    const cure = `Check that "${this.shell}" gives a shell without asking anything.`;
    this.timer = setTimeout(() => this.fail({ cause, cure, errno: 'ETIMEDOUT' }), STEP_LIMIT_MS);
  }

  private get shell(): string {
    return this.host.kind === 'ssh' ? `ssh ${this.name} sh` : this.name;
  }

  private explain(ending: Ending): Failure {
    const { host, name } = this;
    const ofSsh =
      host.kind === 'ssh' ? explainSsh(name, ending, this.ask !== undefined) : undefined;
    if (ofSsh) return ofSsh;
    if (this.usesSudo) return explain.explainSudo(name, ending);
    return explain.explainNoStart(host.kind === 'ssh' ? name : 'the board', this.shell, ending);
  }

  private fail(failure: Failure): void {
    if (this.isOver) return;
    this.end();
    this.listener.failed(failure);
  }
}
