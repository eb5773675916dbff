// Assembles the I2C addresses, bytes and NACKs that a logic analyser captured into transfers.
import { Errno } from '../../base/errno';
import type { StepList } from '../../model/sequence-step';
import { TraceLog } from '../../model/trace/log';
import type { Findings } from '../reading/findings';
import type { Line } from '../reading/lines';
import { ChipDecoder } from './chip-decoder';
import { readTransfers, type TimedLine } from './read-transfers';
import type { BusMessage, Transfer } from './transfers';

export class Wire {
  readonly transfers: Transfer<TimedLine>[] = [];
  private open?: Transfer<TimedLine>;

  constructor(private readonly findings: Findings) {}

  get message(): BusMessage | undefined {
    return this.open?.messages.at(-1);
  }

  /**
   * Starts an I2C message at its address byte. Only a read that follows a successful write, with no
   * stop between them, continues the same transfer.
   */
  address(origin: TimedLine, busAddress: number, isRead: boolean): void {
    // Start a new transfer unless this is a read after a successful write. An earlier write has
    // taken effect by the repeated start, so a later failure must not mark it as failed.
    if (!isRead || this.open?.errno || this.message?.isRead) this.stop();
    if (!this.open) {
      this.open = { origin, bus: 0, messages: [], isSmbus: false, errno: 0 };
      this.findings.checkSteps(this.transfers.push(this.open));
    }
    this.open.messages.push({ busAddress, isRead, bytes: [], length: 0 });
  }

  data(source: Line, byte: number): void {
    const { message } = this;
    if (message) message.length = message.bytes.push(byte);
    else this.findings.list(source, 'its message began before the capture', true);
  }

  /**
   * Records a NACK of the last address or byte. A NACK of read data is how a read normally ends, so
   * it is not an error.
   */
  nack(): void {
    const { open, message } = this;
    if (!open || !message || (message.isRead && message.length > 0)) return;
    open.errno = message.length === 0 ? Errno.ENXIO : Errno.EREMOTEIO;
  }

  /**
   * Marks the open transfer's result as unknown, because its end is missing or a part is
   * unreadable.
   */
  markResultUnknown(): void {
    if (this.open?.errno === 0) this.open.errno = undefined;
  }

  stop(): void {
    this.open = undefined;
  }

  toList(): StepList | undefined {
    const found = readTransfers(this.transfers, false, this.findings);
    if (!found) return undefined;
    const log = new TraceLog();
    const decoders = found.chips.map((chip) => new ChipDecoder(chip, (event) => log.add(event)));
    for (const transfer of this.transfers) {
      const origin = { time: transfer.origin.time, task: '', origin: 'other' } as const;
      for (const decoder of decoders) decoder.take({ ...transfer, origin });
    }
    return { ...found.list, trace: log.columns };
  }
}
