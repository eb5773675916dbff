import path from 'node:path';
import type { EngineCalls } from '@shared/contract/engine';
import type { Caller } from '@shared/contract/table';
import { attemptAsync, FailureError } from '@shared/failure';
import { hostId, type Host, type HostState } from '@shared/host';
import { EngineClient } from '../engine/client';
import type { EngineEvent } from '../engine/engine';
import { workerLink } from '../engine/links/worker';
import type { Emit } from './ipc';
import type { SettingsFile } from './settings-file';
import { watchForStalls } from './stall-watch';

/** The window's one engine, and the state of the line to it. */
export class HostSession {
  state: HostState = { host: { kind: 'local' }, status: 'connecting' };
  private client?: EngineClient;
  private stopStallWatch?: () => void;

  constructor(
    private readonly emit: Emit,
    private readonly settings: SettingsFile,
    /** From `-d`: the only node to use on the first host. */
    private device: string | undefined,
  ) {}

  readonly call: Caller<EngineCalls> = (name, payload) => {
    if (this.client) return this.client.call(name, payload);
    return Promise.reject(new FailureError({ cause: 'No host is connected', errno: 'ENOTCONN' }));
  };

  /** A new engine always begins with writes off and nothing polled. */
  async connect(host: Host): Promise<void> {
    const sameHost = hostId(host) === hostId(this.state.host);
    if (!sameHost && this.client) this.device = undefined;
    void this.close();
    // The old chips stay on screen while the same host reconnects.
    this.publish({
      host,
      status: 'connecting',
      inventory: sameHost ? this.state.inventory : undefined,
    });
    const client = new EngineClient(
      workerLink(path.join(__dirname, 'engine.js'), host.kind === 'demo'),
      {
        event: (event) => this.relay(event),
        lost: (failure) => this.publish({ ...this.state, status: 'lost', failure }),
      },
    );
    this.client = client;
    const scanned = await attemptAsync(async () => {
      await client.call('configure', { chips: this.settings.ofHost(hostId(host)).chips });
      await client.call('followDevices', {});
      return client.call('scan', { device: this.device });
    });
    if (this.client !== client) return;
    if (!scanned.ok)
      return this.publish({ ...this.state, status: 'lost', failure: scanned.failure });
    this.publish({ host, status: 'ready', inventory: scanned.value });
    this.stopStallWatch = watchForStalls(client, (stalled) => {
      if (this.state.status !== 'lost')
        this.publish({ ...this.state, status: stalled ? 'stalled' : 'ready' });
    });
  }

  async rescan(): Promise<void> {
    if (this.state.status === 'lost') await this.connect(this.state.host);
    else await this.call('scan', { device: this.device });
  }

  async close(): Promise<void> {
    this.stopStallWatch?.();
    await this.client?.close();
  }

  private relay(message: EngineEvent): void {
    if (message.event !== 'inventory') return this.emit(message.event, message.data);
    if (this.state.status !== 'connecting')
      this.publish({ ...this.state, inventory: message.data });
  }

  private publish(state: HostState): void {
    this.state = state;
    this.emit('host', state);
  }
}
