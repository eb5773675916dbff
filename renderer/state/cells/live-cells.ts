import { bytesNeeded } from '@shared/base/numbers';
import { readings, type RegisterBlock } from '@shared/model/register-block';
import { resetWhen } from '../../platform/store';
import { type Cell, type Cells, nextCell, seenCell } from './cell';

type Listener = Parameters<Cells['subscribe']>[0];

/** The register cache of one live chip. It is kept outside React, which is too slow for polling. */
class LiveCells implements Cells {
  widestSize = 0;
  clearings = 0;
  private readonly cells = new Map<bigint, Cell>();
  private readonly listeners = new Set<Listener>();

  get(address: bigint): Cell | undefined {
    return this.cells.get(address);
  }

  entries(): Iterable<[bigint, Cell]> {
    return this.cells;
  }

  readonly subscribe = (listener: Listener): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /**
   * Stores the results of a read. With `keepNewer`, cells updated after `readAt` are kept: during a
   * long read, some registers may have been read or written again.
   */
  take(block: RegisterBlock, readAt: number, keepNewer = false): void {
    for (const reading of readings(block)) {
      if (keepNewer && (this.cells.get(reading.address)?.readAt ?? 0) > readAt) continue;
      const cell = nextCell(this.cells.get(reading.address), reading, readAt);
      this.cells.set(reading.address, cell);
      const size = cell.size || (cell.value === undefined ? 0 : bytesNeeded(cell.value));
      this.widestSize = Math.max(this.widestSize, size);
    }
    for (const listener of this.listeners) listener(block.addresses);
  }

  /**
   * Stores accesses seen in a trace. These arrive late, so they never replace a newer good read.
   */
  see(
    accesses: {
      kind: 'write' | 'read';
      at: number;
      address: bigint;
      size: number;
      value: bigint;
    }[],
  ): void {
    for (const access of accesses) {
      const old = this.cells.get(access.address);
      if ((old?.readAt ?? 0) > access.at && !old?.seen && !old?.problem) continue;
      this.cells.set(access.address, seenCell(old, access.kind, access, access.at));
    }
    for (const listener of this.listeners) listener(accesses.map(({ address }) => address));
  }

  clear(): void {
    this.cells.clear();
    this.clearings++;
    this.widestSize = 0;
    for (const listener of this.listeners) listener();
  }

  outdate(): void {
    for (const [address, cell] of this.cells) this.cells.set(address, { ...cell, outdated: true });
    for (const listener of this.listeners) listener();
  }
}

const cellsByChip = new Map<string, LiveCells>();

export function liveCells(chipKey: string): LiveCells {
  const cells = cellsByChip.get(chipKey) ?? new LiveCells();
  cellsByChip.set(chipKey, cells);
  return cells;
}

export function outdateLiveCells(): void {
  for (const cells of cellsByChip.values()) cells.outdate();
}

export function forgetLiveCells(): void {
  cellsByChip.clear();
}

resetWhen('hostChanged', forgetLiveCells);
