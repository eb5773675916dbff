import { formatNotice, parseNotice, type Notice } from '../transport/notices';

/** These are followed by bytes, up to the notice `end`. */
const WITH_BYTES = ['header', 'copy'];
const END = formatNotice('end');
/** Far above a stub. A login that prints more loses the start of it. */
const KEPT_BYTES = 1 << 20;

export interface ShellNotice extends Notice {
  bytes?: Buffer;
}

/** Finds the start script's notices among whatever else a login prints. */
export class NoticeReader {
  /** One character for each byte. */
  private text = '';

  /** What follows the last notice that was taken. */
  get rest(): Buffer {
    return Buffer.from(this.text, 'latin1');
  }

  *add(chunk: Buffer): Generator<ShellNotice> {
    this.text = (this.text + chunk.toString('latin1')).slice(-KEPT_BYTES);
    for (let end = this.text.indexOf('\n'); end >= 0; end = this.text.indexOf('\n')) {
      const notice: ShellNotice | undefined = parseNotice(this.text.slice(0, end));
      let next = end + 1;
      if (notice && WITH_BYTES.includes(notice.word)) {
        const bytesEnd = this.text.indexOf(END, next);
        if (bytesEnd === -1) return;
        notice.bytes = Buffer.from(this.text.slice(next, bytesEnd), 'latin1');
        next = bytesEnd + END.length;
      }
      this.text = this.text.slice(next);
      if (notice) yield notice;
    }
  }
}
