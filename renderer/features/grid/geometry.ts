import { clamp, partitionPoint } from '@shared/base/numbers';
import type { RegisterRange } from '@shared/model/address-ranges';

/** Ranges are laid out one below the other, each under a title row if it needs one. */
interface Section {
  range: RegisterRange;
  /** The address in the first column of its first row, which may lie before the range. */
  base: bigint;
  titleRow?: number;
  firstRow: number;
  lastRow: number;
}

export interface Row {
  range: RegisterRange;
  isTitle: boolean;
  base: bigint;
  /** One for each column; undefined outside the range. */
  addresses: (bigint | undefined)[];
}

/** Ranges that differ only in width would otherwise break a row in two. */
function joinAdjacent(ranges: readonly RegisterRange[]): RegisterRange[] {
  const joined: RegisterRange[] = [];
  for (const range of ranges) {
    const open = joined.at(-1);
    const alike = open?.step === range.step && open.label === range.label;
    if (alike && open.last + BigInt(open.step) === range.first) open.last = range.last;
    else joined.push({ ...range });
  }
  return joined;
}

/** Where each register sits in the grid. Rows are numbers; addresses stay exact. */
export class Geometry {
  readonly rowCount: number;
  private readonly sections: Section[] = [];

  constructor(
    ranges: readonly RegisterRange[],
    readonly columns: number,
  ) {
    let nextRow = 0;
    for (const range of joinAdjacent(ranges)) {
      const above = this.sections.at(-1)?.range;
      const titled = range.label !== above?.label || (above && above.step !== range.step);
      const titleRow = titled ? nextRow++ : undefined;
      const step = BigInt(range.step);
      const base = range.first - ((range.first / step) % BigInt(columns)) * step;
      const lastRow = nextRow + Number((range.last - base) / (step * BigInt(columns)));
      this.sections.push({ range, base, titleRow, firstRow: nextRow, lastRow });
      nextRow = lastRow + 1;
    }
    this.rowCount = nextRow;
  }

  get first(): bigint {
    return this.sections[0]!.range.first;
  }

  get last(): bigint {
    return this.sections.at(-1)!.range.last;
  }

  row(index: number): Row {
    const section = this.sections[this.search(({ lastRow }) => lastRow >= index)]!;
    const { range } = section;
    if (index === section.titleRow)
      return { range, isTitle: true, base: section.base, addresses: [] };
    const step = BigInt(range.step);
    const base = section.base + BigInt(index - section.firstRow) * BigInt(this.columns) * step;
    const addresses = Array.from({ length: this.columns }, (_, column) => {
      const address = base + BigInt(column) * step;
      return range.first <= address && address <= range.last ? address : undefined;
    });
    return { range, isTitle: false, base, addresses };
  }

  locate(address: bigint): { row: number; column: number } {
    const { range, base, firstRow } = this.sections[this.sectionOf(address)]!;
    const position = Math.max(Number((address - base) / BigInt(range.step)), 0);
    return { row: firstRow + Math.floor(position / this.columns), column: position % this.columns };
  }

  /** The register before or after, or the same one at either end. */
  beside(address: bigint, direction: 1 | -1): bigint {
    const index = this.sectionOf(address);
    const { first, last, step } = this.sections[index]!.range;
    if (address !== (direction === 1 ? last : first)) return address + BigInt(direction * step);
    const neighbour = this.sections[index + direction]?.range;
    return (direction === 1 ? neighbour?.first : neighbour?.last) ?? address;
  }

  /** The register nearest to a place, stepping over a title row in the given direction. */
  nearest(rowIndex: number, column: number, direction: 1 | -1 = 1): bigint {
    const index = clamp(rowIndex, 0, this.rowCount - 1);
    const { isTitle, addresses, base, range } = this.row(index);
    if (isTitle) return this.nearest(index + (index === 0 ? 1 : direction), column);
    const before = base + BigInt(column * range.step) < range.first;
    return addresses[column] ?? (before ? range.first : range.last);
  }

  private sectionOf(address: bigint): number {
    return this.search(({ range }) => range.last >= address);
  }

  /** The first section that passes a test which all later ones pass too, else the last. */
  private search(passes: (section: Section) => boolean): number {
    return partitionPoint(this.sections.length - 1, (index) => passes(this.sections[index]!));
  }
}
