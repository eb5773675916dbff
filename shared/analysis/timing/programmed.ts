// Computes timing figures from a chip's registers.
import { extractBits } from '../../base/bits';
import { attempt, FailureError, refusal, unwrap, type Result } from '../../base/failure';
import { quote } from '../../base/text';
import { findEntry } from '../../chips/library';
import { spanOf, type Span } from '../../model/address-ranges';
import type { Chip } from '../../model/chip';
import { parseFormula } from '../../model/formula';
import { parseValue } from '../../model/map/lookup';
import type { RegisterMap } from '../../model/map/map';
import { findReading, type RegisterBlock } from '../../model/register-block';
import { TIMING_ALLOWANCES, TIMING_FIGURES, type TimingFormulas } from '../../model/timing';
import { joinReadings, placeValue } from '../../model/value-placement';

type Figure = keyof TimingFormulas;

export interface Recipe {
  figure: Figure;
  text: string;
  spans: Span[];
  evaluate(registers: RegisterBlock): number;
}

export type Programmed = Partial<Record<Figure, Result<number>>>;

export function libraryFormulas({ entry }: Chip): TimingFormulas {
  return findEntry(entry)?.timing ?? {};
}

function recipeOf(chip: Chip, map: RegisterMap, figure: Figure, text: string): Recipe {
  const formula = parseFormula(text);
  const inputs = formula.inputs.map((name) => {
    const { ref } = parseValue(map, name, chip.paging);
    return { name, ref, placement: placeValue(chip, ref) };
  });
  function evaluate(registers: RegisterBlock): number {
    const values = inputs.map(({ name, ref, placement }) => {
      const parts = placement.parts.map(({ address }) => findReading(registers, address)!);
      const { value, problem } = joinReadings(placement, parts);
      if (problem) throw new FailureError({ ...problem, cause: `${name}: ${problem.cause}` });
      return Number(extractBits(value, ref.bits));
    });
    const result = formula.evaluate(values);
    if (Number.isFinite(result)) return result;
    const zero = inputs.find((_, at) => values[at] === 0);
    if (!zero) throw refusal(`The formula ${quote(text)} has no result for these values`);
    const cause = `A formula has no result, and its ${quote(zero.name)} is 0`;
    throw refusal(cause, undefined, 'startStream');
  }
  const spans = inputs.flatMap(({ placement }) =>
    placement.parts.map(({ address }) => spanOf(address)),
  );
  return { figure, text, spans, evaluate };
}

/**
 * Returns how to compute each timing figure. The user's formulas (`own`) override the library's. A
 * library formula always uses the library's map, so the user's map cannot change its meaning.
 */
export function recipesFor(chip: Chip, map: RegisterMap, own: TimingFormulas): Recipe[] {
  const library = libraryFormulas(chip);
  return [...TIMING_FIGURES, ...TIMING_ALLOWANCES].flatMap((figure) => {
    const [text, builtIn] = [own[figure], library[figure]];
    if (text !== undefined) return recipeOf(chip, map, figure, text);
    if (builtIn === undefined) return [];
    // A register in the formula may be inaccessible on this chip. Fail only this timing value, when
    // it is evaluated.
    const recipe = attempt(() => recipeOf(chip, findEntry(chip.entry)!.map, figure, builtIn));
    return recipe.ok
      ? recipe.value
      : { figure, text: builtIn, spans: [], evaluate: () => unwrap(recipe) };
  });
}

export function programmedBy(recipes: Recipe[], registers: Result<RegisterBlock>): Programmed {
  return Object.fromEntries(
    recipes.map((recipe) => [recipe.figure, attempt(() => recipe.evaluate(unwrap(registers)))]),
  );
}
