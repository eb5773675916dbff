import { attemptAsync, FailureError, type Failure } from '@shared/base/failure';
import { ownChips } from '@shared/chips/library';
import type { EngineCalls, EngineEvent, MapLayers } from '@shared/contract/engine';
import type { Caller } from '@shared/contract/table';
import type { ChipSettings } from '@shared/model/chip';
import { hostId, isAuthorised, type Host, type HostState } from '@shared/model/host';
import { allChips, type Inventory } from '@shared/model/inventory';
import { EngineClient } from '../links/client';
import { linkFor } from '../links/for-host';
import type { Emit } from './ipc';
import { Questions } from './questions';
import type { SettingsFile } from './settings-file';
import { StallWatch } from './stall-watch';

const TRACE_CLEANUP_DELAY_MS = 3000;
/** If the engine dies this soon after an automatic restart, it is not restarted again. */
const RESTART_PAUSE_MS = 30_000;

/** Owns the window's engine, and tracks the state of the connection to it. */
export class HostSession {
  state: HostState = { host: { kind: 'local' }, status: 'connecting' };
  onHost?: (host: Host) => void;
  readonly questions = new Questions(() => this.publish(this.state));
  private client?: EngineClient;
  /** A new engine, to run as root, that awaits the user's password. It will replace `client`. */
  private candidate?: EngineClient;
  /**
   * The first device scan after a reconnection. Requests wait for it, because the chips found
   * earlier stay on screen, and the new engine does not know them until it has scanned.
   */
  private pendingScan?: Promise<unknown>;
  private restartedAt = 0;
  private stallWatch?: StallWatch;
  /** The user's register maps and map edits, by host and chip. Sent to every new engine. */
  private readonly maps = new Map<string, Record<string, MapLayers>>();
  private readonly closing = new Map<EngineClient, Promise<void>>();
  private reportNotUndone = (failure: Failure): void => this.emit('failure', failure);

  constructor(
    private readonly emit: Emit,
    private readonly settings: SettingsFile,
    /** The `-d` option: the only device node to use. It applies to the first host only. */
    private device: string | undefined,
    /** Resolves when the user's chip files have joined the library. */
    private readonly libraryRead: Promise<void>,
  ) {}

  readonly call: Caller<EngineCalls> = async (name, payload) => {
    const { client } = this;
    if (!client) throw new FailureError({ cause: 'No host is connected', errno: 'ENOTCONN' });
    await this.pendingScan;
    this.stallWatch?.wake();
    return client.call(name, payload);
  };

  /** Shows `host` in the window as the current host, but waits for the user to connect to it. */
  waitFor(host: Host): void {
    this.publish({ host, status: 'waiting' });
  }

  /** Starts a new engine for a host. A new engine always begins with writes off and no polling. */
  async connect(host: Host): Promise<void> {
    const client = this.createClient(host);
    this.retire(this.candidate);
    if (isAuthorised(host) && (host.kind === 'root' || this.isConnectedTo(hostId(host)))) {
      // Keep the current engine until the password is accepted, so that cancelling loses nothing.
      this.candidate = client;
      await client.call('ping', {});
    }
    this.candidate = undefined;
    const sameHost = hostId(host) === hostId(this.state.host);
    if (!sameHost && this.client) this.device = undefined;
    this.stallWatch?.stop();
    this.retire(this.client);
    this.client = client;
    this.onHost?.(host);
    // When reconnecting to the same host, keep its device list so that its chips stay on screen.
    this.publish({
      host,
      status: 'connecting',
      inventory: sameHost ? this.state.inventory : undefined,
    });

    const scanning = attemptAsync(() => this.configureAndScan(client, host));
    this.pendingScan = this.state.inventory && scanning;
    const scanned = await scanning;
    if (this.client !== client) return;
    if (scanned.ok) this.becomeReady(client, scanned.value);
    else this.publish({ ...this.state, status: 'lost', failure: scanned.failure });
  }

  /** Saves a chip's settings for the host `id`, and applies them if that host is connected. */
  async configureChip(id: string, chip: string, chipSettings: ChipSettings): Promise<void> {
    this.settings.updateHost(id, {
      chips: { ...this.settings.ofHost(id).chips, [chip]: chipSettings },
    });
    if (this.isConnectedTo(id)) await this.call('configure', { chips: { [chip]: chipSettings } });
  }

  /** Sends a chip's map to the engine of the host `id`, now or when that engine starts. */
  async useMap(id: string, chip: string, map: MapLayers): Promise<void> {
    const maps = { [chip]: map };
    this.maps.set(id, { ...this.maps.get(id), ...maps });
    if (this.isConnectedTo(id)) await this.call('configure', { chips: {}, maps });
  }

  /** Sends the user's chip files to the engine, after they changed. */
  async useOwnChips(): Promise<void> {
    if (this.isConnectedTo(hostId(this.state.host)))
      await this.call('configure', { chips: {}, ownChips: ownChips() });
  }

  async rescan(): Promise<void> {
    const { host, status } = this.state;
    if (status === 'lost' || status === 'waiting') await this.connect(host);
    else await this.call('scan', { device: this.device });
  }

  /** Undoes temporary hardware changes before `close`, and returns those it could not undo. */
  async undoChanges(): Promise<Failure[]> {
    const left: Failure[] = [];
    this.reportNotUndone = (failure) => void left.push(failure);
    const clients = [this.client, ...this.closing.keys()];
    await Promise.all(clients.map(async (client) => client?.undoChanges()));
    return left;
  }

  async close(): Promise<void> {
    this.stallWatch?.stop();
    this.retire(this.client);
    this.retire(this.candidate);
    await Promise.all(this.closing.values());
  }

  private isConnectedTo(id: string): boolean {
    return id === hostId(this.state.host) && !!this.client && this.state.status !== 'lost';
  }

  private createClient(host: Host): EngineClient {
    const link = linkFor(host, __dirname, (question) => this.questions.ask(client, question));
    const client: EngineClient = new EngineClient(link, {
      event: (event) => this.relay(event),
      left: (failure) => this.reportNotUndone(failure),
      lost: (failure) => {
        this.questions.withdraw(client);
        if (this.client === client) this.handleLoss(failure);
      },
    });
    return client;
  }

  /** Handles a lost engine. A local or demo one is restarted: it needs no password or network. */
  private handleLoss(failure: Failure): void {
    const { host, status } = this.state;
    this.publish({ ...this.state, status: 'lost', failure });
    const onThread = host.kind === 'local' || host.kind === 'demo';
    if (!onThread || status === 'connecting' || Date.now() - this.restartedAt < RESTART_PAUSE_MS)
      return;
    this.restartedAt = Date.now();
    this.emit('failure', {
      cause: failure.cause,
      cure: 'The engine was started again, with writes off.',
    });
    void this.connect(host);
  }

  private async configureAndScan(client: EngineClient, host: Host): Promise<Inventory> {
    const { chips, addedChips } = this.settings.ofHost(hostId(host));
    await this.libraryRead;
    const maps = this.maps.get(hostId(host));
    await client.call('configure', { chips, added: addedChips, maps, ownChips: ownChips() });
    await client.call('followDevices', {});
    const { inventory: earlier } = this.state;
    const inventory = await client.call('scan', { device: this.device });
    // Receivers' registers are listed only on request, which the new engine has not seen.
    const hadReceivers = earlier && allChips(earlier).some(({ route }) => route === 'mmio');
    return hadReceivers ? client.call('addReceivers', {}) : inventory;
  }

  private becomeReady(client: EngineClient, inventory: Inventory): void {
    this.publish({ host: this.state.host, status: 'ready', inventory });
    // `kernelState` also removes leftover tracefs instances. Delay it until values are on screen.
    setTimeout(() => void client.send('kernelState', {}), TRACE_CLEANUP_DELAY_MS).unref();
    this.stallWatch = new StallWatch(client, (stalled) => {
      if (this.state.status !== 'lost')
        this.publish({ ...this.state, status: stalled ? 'stalled' : 'ready' });
    });
  }

  private retire(client: EngineClient | undefined): void {
    if (!client) return;
    this.questions.withdraw(client);
    this.closing.set(
      client,
      client.close().finally(() => this.closing.delete(client)),
    );
  }

  private relay(message: EngineEvent): void {
    if (message.event !== 'inventory') this.emit(message.event, message.data);
    else if (this.state.status !== 'connecting')
      this.publish({ ...this.state, inventory: message.data });
  }

  private publish(state: HostState): void {
    this.state = { ...state, question: this.questions.current };
    this.emit('host', this.state);
  }
}
