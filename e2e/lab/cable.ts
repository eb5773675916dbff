import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** A way to a loopback port that can be made slow, cut, or left to carry nothing. */
export class Cable {
  /** Added to each round trip. */
  delayMs = 0;
  /** Each way. */
  bytesInMs = Infinity;
  private isSilent = false;
  private readonly sockets = new Set<net.Socket>();

  private constructor(private readonly server: net.Server) {}

  static async to(port: number): Promise<Cable> {
    const server = net.createServer({ allowHalfOpen: true }, (near) => {
      const far = net.connect({ port, host: '127.0.0.1', allowHalfOpen: true });
      cable.carry(near, far);
      cable.carry(far, near);
    });
    const cable = new Cable(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return cable;
  }

  get port(): number {
    return (this.server.address() as net.AddressInfo).port;
  }

  /** Both ends see their connections close. New ones work. */
  cut(): void {
    for (const socket of this.sockets) socket.destroy();
    this.isSilent = false;
  }

  /** Neither end hears anything more, until the next cut. */
  silence(): void {
    this.isSilent = true;
  }

  close(): void {
    this.cut();
    this.server.close();
  }

  private carry(from: net.Socket, to: net.Socket): void {
    let busyUntil = 0;
    let sent = Promise.resolve();
    const later = (work: () => unknown, bytes = 0): void => {
      if (this.isSilent) return;
      if (this.delayMs === 0 && this.bytesInMs === Infinity) return void work();
      busyUntil = Math.max(busyUntil, performance.now()) + bytes / this.bytesInMs;
      const due = sleep(busyUntil - performance.now() + this.delayMs / 2);
      // Timers alone could overtake each other.
      sent = sent.then(() => due).then(() => void work());
    };
    this.sockets.add(from.setNoDelay());
    from.on('data', (bytes) => later(() => to.write(bytes), bytes.length));
    from.on('end', () => later(() => to.end()));
    from.on('error', () => later(() => to.destroy()));
    from.on('close', () => this.sockets.delete(from));
  }
}
