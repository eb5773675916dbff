// Gathers a report through engine requests, for the window and the command line. It starts no stream
// and wakes no chip. A part that fails is noted, and the others go on.
import {
  controlsSection,
  diagnosisSection,
  logSection,
  pipelineSection,
  receiverSection,
  timingSection,
} from '../analysis/report-sections';
import { compareTiming } from '../analysis/timing/compare';
import { recipesFor } from '../analysis/timing/programmed';
import {
  attemptAsync,
  CANCELLED,
  describeFailure,
  FailureError,
  refusal,
  unwrap,
} from '../base/failure';
import { MAX_REGISTERS } from '../base/limits';
import { count } from '../base/text';
import { rangesWithMap } from '../chips/map-ranges';
import { withNames } from '../formats/snapshot/names';
import { bareSpans, countRegisters } from '../model/address-ranges';
import { mayBeEeprom, type Chip } from '../model/chip';
import { controlValues } from '../model/control';
import { mayHaveRegisters } from '../model/find-chip';
import { allChips, type Inventory } from '../model/inventory';
import type { RegisterMap } from '../model/map/map';
import { likeliestNodes, nodesOfChip } from '../model/picture/pick-node';
import type { Pipeline } from '../model/pipeline/schema';
import { powerProblem } from '../model/power';
import {
  joinSections,
  type GatheredReport,
  type ReportPart,
  type ReportSection,
} from '../model/report';
import type { Snapshot } from '../model/snapshot';
import { describeTally, tally } from '../model/tally';
import type { TimingFormulas } from '../model/timing';
import type { EngineCalls } from './engine';
import { readTiming } from './read-timing';
import type { Caller } from './table';

type Calls =
  | 'refresh'
  | 'kernelState'
  | 'describeSystem'
  | 'listCaptureNodes'
  | 'inspectReceiver'
  | 'readPipeline'
  | 'listControls'
  | 'declaredTiming'
  | 'snapshot';

export interface ReportRequest {
  call: Caller<Pick<EngineCalls, Calls>>;
  job: string;
  /** The keys of the chips to cover. With none, it covers every camera chip. */
  chips: string[];
  mapOf: (chip: Chip) => RegisterMap;
  formulasOf?: (chip: Chip) => TimingFormulas;
  /** The parts that are not even read. */
  leftOut: readonly ReportPart[];
  wholeLog?: boolean;
  /** The parts that only the caller has, such as a trace. Each returns undefined if it has none. */
  extras: Partial<
    Record<ReportPart, () => Promise<ReportSection | undefined> | ReportSection | undefined>
  >;
  isCancelled?: () => boolean;
}

/**
 * The chips of a report that names none: those that may have registers. That leaves a webcam asleep.
 * An EEPROM is left out, since it may hold serial numbers.
 */
export function cameraChipsOf(inventory: Inventory): Chip[] {
  return allChips(inventory).filter((chip) => mayHaveRegisters(chip) && !mayBeEeprom(chip));
}

class Gatherer {
  snapshot?: Snapshot;
  private pipeline?: Pipeline;
  private readonly listedNodes = new Set<string>();
  private readonly controls = new Map<Chip, Record<string, string> | undefined>();

  constructor(
    private readonly request: ReportRequest,
    private readonly chips: Chip[],
  ) {}

  /** Runs `read`, and turns its failure into a statement of the summary. */
  async noting(
    read: () => Promise<ReportSection | undefined> | ReportSection | undefined,
  ): Promise<ReportSection | undefined> {
    const section = await attemptAsync(read);
    const wasCancelled = !section.ok && section.failure.errno === CANCELLED.errno;
    if (wasCancelled || this.request.isCancelled?.()) throw new FailureError(CANCELLED);
    return section.ok ? section.value : { gist: [`not read. ${describeFailure(section.failure)}`] };
  }

  async ofEach<T>(
    items: T[],
    nameOf: (item: T) => string,
    read: (item: T) => Promise<ReportSection | undefined>,
  ): Promise<ReportSection> {
    const sections: [string, ReportSection][] = [];
    for (const item of items) {
      const section = await this.noting(() => read(item));
      if (section) sections.push([nameOf(item), section]);
    }
    return joinSections(sections);
  }

  ofChips(read: (chip: Chip) => Promise<ReportSection | undefined>): Promise<ReportSection> {
    return this.ofEach(this.chips, ({ name }) => name, read);
  }

  /** Reads a part for the likeliest video node of each chip, or of the host if no chip feeds one. */
  async ofNodes(read: (node: string) => Promise<ReportSection>): Promise<ReportSection> {
    const all = await this.request.call('listCaptureNodes', {});
    const fed = this.chips.flatMap(({ key }) => likeliestNodes(nodesOfChip(all, key)).slice(0, 1));
    const nodes =
      fed.length > 0 || this.request.chips.length > 0 ? fed : likeliestNodes(all).slice(0, 1);
    return this.ofEach([...new Set(nodes.map(({ node }) => node))], (node) => node, read);
  }

  async readPipeline(node: string): Promise<ReportSection> {
    const pipeline = await this.request.call('readPipeline', { nodes: [node] });
    this.pipeline ??= pipeline;
    return pipelineSection(pipeline, node);
  }

  async readControls(chip: Chip): Promise<ReportSection | undefined> {
    if (!hasDriver(chip)) return undefined;
    const list = await this.request.call('listControls', {
      chip: chip.key,
      quietly: true,
      inPassing: true,
    });
    // Chips without a node of their own share their card's controls, which are listed once.
    if (list.controls.length === 0 || this.listedNodes.has(list.node)) return undefined;
    this.listedNodes.add(list.node);
    this.controls.set(chip, controlValues(list));
    return controlsSection(list);
  }

  async readTiming(chip: Chip): Promise<ReportSection | undefined> {
    const { call, job, mapOf, formulasOf, leftOut } = this.request;
    const recipes = recipesFor(chip, mapOf(chip), formulasOf?.(chip) ?? {});
    if (chip.kind === 'bridge' || !hasDriver(chip)) return undefined;
    const read = leftOut.includes('registers') ? [] : recipes;
    const { declared, programmed, failures } = await readTiming(call, job, chip, read);
    if (recipes.length === 0 && declared.pixelRate === undefined) return undefined;
    return timingSection(compareTiming(declared, programmed, undefined), failures);
  }

  async readRegisters(chip: Chip): Promise<ReportSection> {
    const { call, job, mapOf } = this.request;
    const asleep = powerProblem(chip.power);
    if (asleep) throw new FailureError(asleep.failure);
    const map = mapOf(chip);
    const ranges = rangesWithMap(chip, map);
    const earlier = this.snapshot?.chips ?? [];
    const total = earlier.reduce(
      (sum, { registers }) => sum + registers.addresses.length,
      countRegisters(ranges),
    );
    if (total > MAX_REGISTERS)
      throw refusal(`A report has at most ${count(MAX_REGISTERS, 'register')}`);
    const spans = ranges.length > 0 ? bareSpans(ranges) : undefined;
    const taken = await call('snapshot', { job, parts: [{ chip: chip.key, spans }] });
    const saved = { ...withNames(taken.chips[0]!, map), controls: this.controls.get(chip) };
    this.snapshot = {
      ...(this.snapshot ?? taken),
      pipeline: this.pipeline,
      chips: [...earlier, saved],
    };
    return { gist: [`${describeTally(tally([saved.registers]))}.`] };
  }
}

function hasDriver({ i2c, route }: Chip): boolean {
  return i2c ? i2c.driver !== undefined : route === 'v4l2';
}

export async function gatherReport(request: ReportRequest): Promise<GatheredReport> {
  const { call, job, chips: keys, leftOut, wholeLog, extras } = request;
  const inventory = await call('refresh', {});
  const chips =
    keys.length > 0
      ? allChips(inventory).filter(({ key }) => keys.includes(key))
      : cameraChipsOf(inventory);
  const gatherer = new Gatherer(request, chips);
  const takenAt = new Date().toISOString();
  const { board, hostName, log } = await call('describeSystem', { chips: keys, wholeLog });
  // The controls and the pipeline come before the registers, whose snapshot holds them too.
  const readers: ReportRequest['extras'] = {
    diagnosis: async () => diagnosisSection(inventory, await call('kernelState', {})),
    receiver: () =>
      gatherer.ofNodes(async (node) =>
        receiverSection(await call('inspectReceiver', { job, node })),
      ),
    pipeline: () => gatherer.ofNodes((node) => gatherer.readPipeline(node)),
    controls: () => gatherer.ofChips((chip) => gatherer.readControls(chip)),
    timing: () => gatherer.ofChips((chip) => gatherer.readTiming(chip)),
    registers: () => gatherer.ofChips((chip) => gatherer.readRegisters(chip)),
    log: () => logSection(unwrap(log).lines, unwrap(log).hasLostRecords),
    ...extras,
  };
  const sections: GatheredReport['sections'] = {};
  for (const part of Object.keys(readers) as ReportPart[])
    if (!leftOut.includes(part)) sections[part] = await gatherer.noting(readers[part]!);
  const { kernel, simulated: isSimulated } = inventory;
  return { takenAt, kernel, board, isSimulated, hostName, sections, snapshot: gatherer.snapshot };
}
