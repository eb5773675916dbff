// Compares a sensor's timing from three sources: the driver, the registers and the measured frames.
import type { DeclaredTiming, TimingAllowance, TimingFigure } from '../../model/timing';
import type { Programmed } from './programmed';

export const TIMING_SOURCES = { declared: 'Driver', programmed: 'Registers', measured: 'Measured' };
export type TimingSource = keyof typeof TIMING_SOURCES;

const FIGURES = {
  linkFrequency: { label: 'Link frequency', unit: 'MHz', per: 1e6 },
  lanes: { label: 'Lanes', unit: '' },
  pixelRate: { label: 'Pixel rate', unit: 'Mpx/s', per: 1e6 },
  horizontalBlanking: { label: 'H blanking', unit: 'px' },
  lineLength: { label: 'Line length', unit: 'px' },
  lineClocks: { label: 'Line length', unit: 'clocks' },
  lineTime: { label: 'Line time', unit: 'µs', per: 1e-6 },
  verticalBlanking: { label: 'V blanking', unit: 'lines' },
  frameLength: { label: 'Frame length', unit: 'lines' },
  frameRate: { label: 'Frame rate', unit: 'fps', per: 1 },
  exposure: { label: 'Exposure', unit: 'lines' },
  exposureTime: { label: 'Exposure time', unit: 'ms', per: 1e-3 },
} satisfies Record<string, { label: string; unit: string; per?: number }>;

type Figure = keyof typeof FIGURES;
/**
 * The timing figures from one source, in Hz, seconds, pixels and lines. NaN means unknown, and
 * propagates to every figure derived from it.
 */
type Column = Partial<Record<Figure, number>>;

export interface TimingRow {
  figure: Figure;
  label: string;
  unit: string;
  /**
   * The value according to the driver, the registers and the measured frames. It is null if that
   * source could provide it but did not, and absent if that source never provides it.
   */
  values: Partial<Record<TimingSource, number | null>>;
  disagrees: boolean;
}

interface Disagreement {
  figure: Figure;
  ratio: number;
  text: string;
}

export interface TimingTable {
  rows: TimingRow[];
  disagreements: Disagreement[];
  /**
   * Those of the disagreements that prove nothing yet, since no stream is known to run. Most drivers
   * program a sensor only when its stream starts.
   */
  premature: Disagreement[];
  /** Set if no timing values disagree: a sentence that says whether any could be compared. */
  agreement?: string;
  notes: string[];
}

/** The relative tolerance for rates and times. Counts, such as lines, get no such tolerance. */
const TOLERANCE = 0.01;
/**
 * The timing values to check for disagreement between the driver, the registers and the measured
 * frames. The rest are derived from these, and would only repeat the findings.
 */
const COMPARED: Figure[] = [
  'linkFrequency',
  'lanes',
  'pixelRate',
  'lineLength',
  'frameLength',
  'frameRate',
  'exposure',
];
const SUBJECTS = {
  declared: "the driver's",
  programmed: "the registers'",
  measured: 'the measured',
};

const TWICE_AS_FAST =
  "Link frequency: it is twice what the pixel rate needs. It should be half of a lane's bit rate";

function declaredColumn(declared: DeclaredTiming): Column {
  const { linkFrequency = NaN, lanes = NaN, pixelRate = NaN, exposure = NaN } = declared;
  const { width = NaN, height = NaN, horizontalBlanking = NaN, verticalBlanking = NaN } = declared;
  const [lineLength, frameLength] = [width + horizontalBlanking, height + verticalBlanking];
  const lineTime = lineLength / pixelRate;
  return {
    linkFrequency,
    lanes,
    pixelRate,
    horizontalBlanking,
    lineLength,
    lineTime,
    verticalBlanking,
    frameLength,
    frameRate: 1 / (lineTime * frameLength) || (declared.frameRate ?? NaN),
    exposure,
    exposureTime: exposure * lineTime,
  };
}

function programmedColumn(programmed: Programmed, declared: Column): Column {
  const valueOf = (figure: TimingFigure): number =>
    programmed[figure]?.ok ? programmed[figure].value : NaN;
  const [lineLength, frameLength] = [valueOf('lineLength'), valueOf('frameLength')];
  const lineTime = lineLength / (programmed.pixelRate ? valueOf('pixelRate') : declared.pixelRate!);
  return {
    linkFrequency: valueOf('linkFrequency'),
    lanes: valueOf('lanes'),
    pixelRate: valueOf('pixelRate'),
    lineLength,
    ...(programmed.lineClocks && { lineClocks: valueOf('lineClocks') }),
    lineTime,
    frameLength,
    frameRate: 1 / (lineTime * frameLength),
    exposure: valueOf('exposure'),
    exposureTime: valueOf('exposure') * lineTime,
  };
}

export function formatTimingValue({ figure }: Pick<TimingRow, 'figure'>, value: number): string {
  const { per = 1 }: { unit: string; per?: number } = FIGURES[figure];
  const scaled = value / per;
  return String(Number(scaled.toPrecision(Math.max(5, Math.round(scaled).toString().length))));
}

function describeRatio(ratio: number): string {
  if (Math.abs(ratio / 2 - 1) < TOLERANCE) return 'twice';
  if (Math.abs(ratio * 2 - 1) < TOLERANCE) return 'half';
  return `${Number(ratio.toPrecision(Math.abs(ratio - 1) < TOLERANCE ? 6 : 3))} times`;
}

/** How the driver's figures may rightly differ from the registers', by `TIMING_ALLOWANCES`. */
interface Allowances {
  factors: Column;
  steps: Column;
}

function allowancesOf(programmed: Programmed, declared: Column, ofRegisters: Column): Allowances {
  const valueOf = (name: TimingAllowance): number =>
    programmed[name]?.ok ? programmed[name].value : 1;
  // Only some drivers of a sensor use the factor, and their pixel rate shows it.
  const ratio = declared.pixelRate! / ofRegisters.pixelRate! / valueOf('rateFactor');
  const factor = Math.abs(ratio - 1) <= TOLERANCE ? valueOf('rateFactor') : 1;
  return {
    factors: { pixelRate: factor, frameLength: factor, exposure: factor },
    steps: {
      frameLength: factor * valueOf('frameLengthStep'),
      exposure: factor * valueOf('exposureStep'),
    },
  };
}

function disagreementsIn(row: TimingRow, { factors, steps }: Allowances): Disagreement[] {
  const { figure, label, unit, values } = row;
  const known = (Object.keys(values) as TimingSource[]).flatMap((source) => {
    const value = values[source]!;
    return typeof value === 'number' ? [{ source, value }] : [];
  });
  const isCount = !('per' in FIGURES[figure]);
  const name = ({ source, value }: (typeof known)[number]): string =>
    `${SUBJECTS[source]} ${formatTimingValue({ figure }, value)} ${unit}`.trim();
  // Compare each source with the next one nearer the hardware: driver, registers, measurement.
  return known.slice(1).flatMap((later, at) => {
    const earlier = known[at]!;
    const ratio = earlier.value / later.value;
    const factor = factors[figure] ?? 1;
    const excess = earlier.value - factor * later.value;
    const agrees = isCount
      ? -1 < excess && excess < (steps[figure] ?? 1)
      : Math.abs(ratio / factor - 1) <= TOLERANCE;
    const relation = Number.isFinite(ratio) && ratio > 0 ? describeRatio(ratio) : 'not';
    return agrees
      ? []
      : [{ figure, ratio, text: `${label}: ${name(earlier)} is ${relation} ${name(later)}` }];
  });
}

/**
 * Checks the link frequency against the pixel rate. The pixel array's rate need not equal the
 * link's, so only two cases are reported: the link is twice as fast as needed, or too slow to carry
 * a line in the line time.
 */
function checkLink(
  column: Column,
  { width = NaN, bitsPerPixel = NaN }: DeclaredTiming,
): Disagreement[] {
  const figure = 'linkFrequency';
  const busRate = (2 * column.linkFrequency! * column.lanes!) / bitsPerPixel;
  const ratio = busRate / column.pixelRate!;
  if (describeRatio(ratio) === 'twice') return [{ figure, ratio, text: TWICE_AS_FAST }];
  const load = width / busRate / column.lineTime!;
  const text = `Link frequency: a line's bits would take ${describeRatio(load)} the line time`;
  return load > 1 + TOLERANCE ? [{ figure, ratio: load, text }] : [];
}

/** Checks the link by the driver's figures alone. A link that is too slow `isImpossible`. */
export function checkDeclaredLink(
  timing: DeclaredTiming,
): { text: string; isImpossible: boolean }[] {
  return checkLink(declaredColumn(timing), timing).map(({ text }) => ({
    text,
    isImpossible: text !== TWICE_AS_FAST,
  }));
}

/** The frame rate that a driver's figures give. NaN if they give none. */
export function declaredFrameRate(timing: DeclaredTiming): number {
  return declaredColumn(timing).frameRate!;
}

export function compareTiming(
  declaredTiming: DeclaredTiming,
  programmed: Programmed,
  measuredFps: number | undefined,
): TimingTable {
  const declared = declaredColumn(declaredTiming);
  const ofRegisters = programmedColumn(programmed, declared);
  const columns = {
    declared,
    programmed: ofRegisters,
    measured: { frameRate: measuredFps ?? NaN } as Column,
  };
  const rows = (Object.keys(FIGURES) as Figure[]).flatMap((figure): TimingRow[] => {
    const values = Object.entries(columns).flatMap(([source, { [figure]: value }]) =>
      value === undefined ? [] : [[source, Number.isFinite(value) ? value : null] as const],
    );
    const { label, unit } = FIGURES[figure];
    const row = { figure, label, unit, values: Object.fromEntries(values), disagrees: false };
    return values.length > 0 ? [row] : [];
  });
  const allowances = allowancesOf(programmed, declared, ofRegisters);
  const ofSources = rows
    .filter(({ figure }) => COMPARED.includes(figure))
    .flatMap((row) => disagreementsIn(row, allowances));
  const disagreements = [
    ...ofSources,
    ...checkLink({ ...declared, lanes: declared.lanes! || ofRegisters.lanes }, declaredTiming),
  ];
  const hasPair = rows.some(
    ({ values }) => Object.values(values).filter((value) => value !== null).length > 1,
  );
  const agreement = hasPair
    ? 'No known figures disagree'
    : 'No figure is known twice, so there is nothing to compare';
  const borrowsRate = !programmed.pixelRate && Number.isFinite(ofRegisters.lineTime);
  const factor = allowances.factors.pixelRate!;
  const notes = [
    borrowsRate &&
      "With no formula for the PLL, the registers' times rest on the driver's pixel rate",
    factor !== 1 &&
      `In this mode the driver declares ${describeRatio(factor)} the pixel rate, frame length and exposure, which gives the same times`,
  ];
  return {
    rows: rows.map((row) => ({
      ...row,
      disagrees: disagreements.some(({ figure }) => figure === row.figure),
    })),
    disagreements,
    premature: measuredFps === undefined ? ofSources : [],
    agreement: disagreements.length === 0 ? agreement : undefined,
    notes: notes.filter((note) => note !== false),
  };
}
