import { attempt, type Failure } from '@shared/base/failure';
import { quote } from '@shared/base/text';
import { startChild, type Child, type Command, type Ending } from './child';
import { splitLines } from './lines';
import { parseNotice, READY } from './notices';
import { awaitEnd } from './patience';
import type { EngineMessage, Link, LinkListener, Request } from './protocol';
import { decodeMessage, encodeMessage, MAX_REPLY_BYTES, MAX_REQUEST_BYTES } from './wire';

/** How to get an engine running at the far end of a program's stdin and stdout. */
export interface Launch {
  command: Command;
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

  constructor(
    launch: Launch,
    private readonly listener: LinkListener,
  ) {
    this.child = startChild(launch.command);
    const onChunk = splitLines(MAX_REPLY_BYTES, {
      line: (line) => this.receive(line),
      tooLong: () => this.garbled('a line without end'),
    });
    this.child.process.stdout.on('data', onChunk);
    void this.child.ended.then((ending) => this.lose(launch.explain(ending, this.ready)));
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
    this.over = true;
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
    if (!this.ready) return parseNotice(line)?.word === READY ? this.begin() : undefined;
    const decoded = attempt(() => decodeMessage(line));
    if (decoded.ok && isEngineMessage(decoded.value)) this.listener.message(decoded.value);
    else this.garbled(quote(line));
  }

  private begin(): void {
    this.ready = true;
    this.child.forgetStderr();
    for (const line of this.queued.splice(0)) this.write(line);
  }

  /** The line may have been a reply, which its caller would otherwise await for ever. */
  private garbled(what: string): void {
    this.lose({
      cause: `The engine's output was mixed with ${what}`,
      cure: 'Authorise again to restart it.',
      errno: 'EPROTO',
    });
  }

  private lose(failure: Failure): void {
    if (this.over) return;
    this.over = true;
    this.child.abandon();
    this.listener.lost(failure);
  }
}
