// Types shared by the routes to a chip's registers: the V4L2 debug ioctls, /dev/i2c-N and /dev/mem.
import type { Failure } from '@shared/base/failure';
import type { LibraryEntry } from '@shared/chips/library-entry';
import type { LayoutFacts } from '@shared/model/address-layout';
import type { ChipNote, ChipSettings, Power, Route } from '@shared/model/chip';
import type { Paging } from '@shared/model/paging';
import type { WireFormat } from '@shared/model/wire-format';
import type { Buses } from '../../hardware/i2c/buses';
import type { Descriptors } from '../../hardware/system/descriptors';
import type { ExplainSilence } from '../../hardware/system/explain';
import type { Attachment } from '../discovery/attach-clients';
import type { FoundCard } from '../discovery/found-card';
import type { PageGuesses, PageSwitcher } from './page-switcher';
import type { Wire } from './wire';

export interface Rights {
  readable: boolean;
  writable: boolean;
  blocker?: Failure;
}

/** One way to reach a chip's registers. If it cannot be used, `blocker` says why. */
export interface RouteOption extends Rights {
  node: string;
  /** The route works only after discovery has opened and queried the card's node. */
  needsCardOpen?: boolean;
  profile?: string;
  facts?: LayoutFacts;
  /** Set if Regscope selects the pages on this route, rather than the driver. */
  paging?: Paging;
  format?: WireFormat;
  preferred?: boolean;
  /** Whatever makes this route to the chip unusable can be fixed without changing the kernel. */
  isEasyToFix?: boolean;
  noReadBack?: boolean;
  hidesFailedWrites?: boolean;
  notes: ChipNote[];
  /**
   * Creates the objects that build the chip's transfers and, if `paging` is set, switch its pages.
   * Called only on first use, since most chips are only listed.
   */
  connect(): { wire: Wire; switcher?: PageSwitcher };
}

export interface RouteContext {
  card: FoundCard;
  attachment: Attachment;
  descriptors: Descriptors;
  buses: Buses;
  sysAdmin: boolean;
  settings: ChipSettings;
  entry?: LibraryEntry;
  paging?: Paging;
  pageGuesses: PageGuesses;
  explainSilence: ExplainSilence;
  powerNow: () => Power | undefined;
}

export interface RouteDefinition {
  /** The ID that `--via` takes, and that snapshots and workspaces store. */
  route: Route;
  title: string;
  /** Describes this route to a chip. Returns undefined if the chip has no such route. */
  find: (context: RouteContext) => RouteOption | undefined;
}

export const plain = (text: string): ChipNote => ({ text, warns: false });
export const warning = (text: string): ChipNote => ({ text, warns: true });
export const blocked = (blocker: Failure): Rights => ({
  readable: false,
  writable: false,
  blocker,
});

export const NO_PROFILE = plain(
  'Regscope has no profile for this chip: its address limits and read side effects are unknown.',
);

export const PAGE_RACE = warning(
  'Regscope switches the page for each access and restores it. If the driver uses the chip in between, either may meet the wrong page.',
);
