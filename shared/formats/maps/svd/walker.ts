import { refusal } from '../../../base/failure';
import { MAX_REGISTERS } from '../../../base/limits';
import { Draft } from '../draft/draft';
import { instances, type Instance } from './arrays';
import { Derivations } from './derive';
import { children, numberOf, textOf, type Element } from './xml';

export interface Placed extends Instance {
  element: Element;
}

const MAX_STEPS = MAX_REGISTERS * 2;

/** Lists elements with their arrays and derivations undone, and bounds how far those multiply. */
export class Walker {
  readonly draft = new Draft();
  private readonly derivations: Derivations;
  private steps = 0;

  constructor(device: Element) {
    this.derivations = new Derivations(device);
  }

  /** The parser gives no lines, so the place is told by name. */
  ignore(place: string, reason: string): void {
    this.draft.ignore(0, place, reason);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) {
      throw refusal('The arrays in the file expand to too many registers and fields');
    }
  }

  resolved(parent: Element | undefined, tag: string, prefix: string): Element[] {
    return children(parent, tag).flatMap((written) => {
      this.spend(1);
      const element = this.derivations.resolve(written);
      if (element) return [element];
      this.ignore(prefix + (textOf(written, 'name') ?? tag), 'what it is derived from is missing');
      return [];
    });
  }

  /** Every instance of the children with this tag, moved by the number in their `offsetTag`. */
  expand(parent: Element | undefined, tag: string, prefix: string, offsetTag?: string): Placed[] {
    return this.resolved(parent, tag, prefix).flatMap((element) => {
      const start = offsetTag ? numberOf(element, offsetTag) : 0n;
      this.spend(Math.max(Number(numberOf(element, 'dim') ?? 1n) - 1, 0));
      const list = instances(element);
      if (list && start !== undefined) {
        return list.map((instance) => ({ ...instance, element, offset: start + instance.offset }));
      }
      const reason = list ? 'it has no address' : 'its name or array is not understood';
      this.ignore(prefix + (textOf(element, 'name') ?? tag), reason);
      return [];
    });
  }
}
