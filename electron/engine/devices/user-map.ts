import { effectiveMap } from '@shared/chips/effective-map';
import type { LibraryEntry } from '@shared/chips/library-entry';
import type { MapLayers } from '@shared/contract/engine';
import type { RegisterMap } from '@shared/model/map/map';

let lastRevision = 0;

/** The user's map file and edits for one chip, which are layered over the library's map. */
export class UserMap {
  /** Unique to this instance, so that a new map is detected without comparing registers. */
  readonly revision = ++lastRevision;
  private known?: { entry: LibraryEntry | undefined; map: RegisterMap };

  constructor(private readonly layers: MapLayers) {}

  /**
   * Returns the merged map for a library entry. The result is cached by entry, since a chip's entry
   * can change when its driver is bound or the user identifies it or edits its file.
   */
  over(entry: LibraryEntry | undefined): RegisterMap {
    if (this.known && this.known.entry === entry) return this.known.map;
    const { loaded, edits } = this.layers;
    this.known = { entry, map: effectiveMap(entry?.name, loaded && { registers: loaded }, edits) };
    return this.known.map;
  }
}
