import { attempt, toFailure, type Failure } from '@shared/base/failure';
import { quote } from '@shared/base/text';
import { startChild, type Child, type Command, type Ending } from './child';
import { HEARTBEAT_INTERVAL_MS } from './heartbeat';
import { splitLines } from './lines';
import { parseNotice, READY, type Notice } from './notices';
import { awaitEnd } from './patience';
import type { EngineMessage, Link, LinkListener, Request } from './protocol';
import { decodeMessage, encodeMessage, MAX_REPLY_BYTES, MAX_REQUEST_BYTES } from './wire';

/** How to get an engine running at the far end of a program's stdin and stdout. */
export interface Launch {
  command: Command;
  /** Sent as soon as the program runs. */
  opening?: string;
  /** What to send in answer to a notice. A rejection ends the link. */
  answer?(notice: Notice): Promise<string>;
  /** Gives up if no notice comes for this long. */
  startLimit?: { ms: number; failure: Failure };
  heartbeat: boolean;
  explain(ending: Ending, wasReady: boolean): Failure;
}

const TOO_LARGE: Failure = {
  cause: 'The request is too large to send',
  cure: 'Ask for fewer registers at a time.',
  refused: true,
};

function isEngineMessage(value: unknown): value is EngineMessage {
  if (typeof value !== 'object' || value === null) return false;
  const { event, id, result } = value as { event?: unknown; id?: unknown; result?: unknown };
  if (typeof event === 'string') return true;
  return typeof id === 'number' && result instanceof Object && 'ok' in result;
}

/** A line to an engine in another process. */
export class ProcessLink implements Link {
  private readonly child: Child;
  private readonly queued: string[] = [];
  private ready = false;
  private over = false;
  private startTimer?: NodeJS.Timeout;
  private heartbeat?: NodeJS.Timeout;

  constructor(
    private readonly launch: Launch,
    private readonly listener: LinkListener,
  ) {
    this.child = startChild(launch.command);
    const onChunk = splitLines(MAX_REPLY_BYTES, {
      line: (line) => this.receive(line),
      tooLong: () => this.garbled('a line without end'),
    });
    this.child.process.stdout.on('data', onChunk);
    void this.child.ended.then((ending) => this.lose(launch.explain(ending, this.ready)));
    this.awaitNotice();
    this.write(launch.opening ?? '');
  }

  send(request: Request): void {
    const line = `${encodeMessage(request)}\n`;
    if (Buffer.byteLength(line) > MAX_REQUEST_BYTES) {
      // The engine would drop it unread, and so could not say which request it refused.
      this.listener.message({ id: request.id, result: { ok: false, failure: TOO_LARGE } });
    } else if (this.ready) {
      this.write(line);
    } else {
      this.queued.push(line);
    }
  }

  close(): Promise<void> {
    this.stop();
    // Before the engine is ready there is nothing to tidy up, but there may be a prompt to end.
    if (this.ready) this.child.process.stdin.end();
    else this.child.abandon();
    return awaitEnd(this.child.ended, () => this.child.abandon());
  }

  private write(text: string): void {
    if (!this.over) this.child.process.stdin.write(text);
  }

  private receive(line: string): void {
    if (this.over || line === '') return;
    if (!this.ready) return this.handleNotice(parseNotice(line));
    const decoded = attempt(() => decodeMessage(line));
    if (decoded.ok && isEngineMessage(decoded.value)) this.listener.message(decoded.value);
    else this.garbled(quote(line));
  }

  private handleNotice(notice: Notice | undefined): void {
    if (!notice) return;
    if (notice.word === READY) return this.begin();
    this.awaitNotice();
    this.launch.answer?.(notice).then(
      (text) => this.write(text),
      (error: unknown) => this.lose(toFailure(error)),
    );
  }

  private awaitNotice(): void {
    const limit = this.launch.startLimit;
    clearTimeout(this.startTimer);
    if (limit) this.startTimer = setTimeout(() => this.lose(limit.failure), limit.ms);
  }

  private begin(): void {
    this.ready = true;
    this.child.forgetStderr();
    clearTimeout(this.startTimer);
    if (this.launch.heartbeat) {
      this.heartbeat = setInterval(() => this.write('\n'), HEARTBEAT_INTERVAL_MS);
    }
    for (const line of this.queued.splice(0)) this.write(line);
  }

  /** The line may have been a reply, which its caller would otherwise await for ever. */
  private garbled(what: string): void {
    this.lose({
      cause: `The engine's output was mixed with ${what}`,
      cure: 'Stop login scripts from printing in the background, then reconnect.',
      errno: 'EPROTO',
    });
  }

  private lose(failure: Failure): void {
    if (this.over) return;
    this.stop();
    this.child.abandon();
    this.listener.lost(failure);
  }

  private stop(): void {
    this.over = true;
    clearTimeout(this.startTimer);
    clearInterval(this.heartbeat);
  }
}
