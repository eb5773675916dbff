import type { EngineClient } from '../../links/client';
import { eraseProgress } from '../terminal/progress-line';
import { outputDrained } from '../terminal/standard-output';

/** Their numbers are the same on every Linux. */
const ENDING_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 };

/** How long a command may take over its report, which a hung board would hold up for good. */
const REPORT_PATIENCE_MS = 5000;

/** However the process ends, the engine first puts back what it changed. */
export class Interruption {
  /** A command that begins again as root has a second one, which takes over. */
  private static latest?: Interruption;
  /** Set once a signal has come: the exit status that a shell expects for it. */
  status?: number;
  private windDown?: () => void;

  constructor(private readonly engine: EngineClient) {
    Interruption.latest = this;
    process.once('exit', () => void engine.close());
    for (const [signal, number] of Object.entries(ENDING_SIGNALS)) {
      process.on(signal, () => this.receive(128 + number));
    }
  }

  /** From now on a signal does not end the command, which stops and reports by itself. */
  handleWith(windDown: () => void = () => undefined): void {
    this.windDown = windDown;
  }

  private receive(status: number): void {
    if (Interruption.latest !== this) return;
    const isFirst = this.status === undefined;
    this.status = status;
    if (!isFirst || !this.windDown) return this.end(status);
    // A slow reader is not the board's fault, so what was printed still reaches it.
    const giveUp = (): void => void outputDrained().then(() => this.end(status));
    setTimeout(giveUp, REPORT_PATIENCE_MS).unref();
    this.windDown();
  }

  private end(status: number): void {
    eraseProgress();
    void this.engine.close().then(() => process.exit(status));
  }
}
