import type { Candidate } from './candidates';
import { sharedWords } from './names';

/** A run this long is a list of registers without any other sign. */
const LONG_RUN = 8;
const SHORT_RUN = 3;

function continues(last: Candidate | undefined, next: Candidate): boolean {
  if (!last || next.value <= last.value) return false;
  return next.value - last.value <= (last.value < 0x100n ? 0x40n : 0x100n);
}

/** Splits into stretches whose values rise in small steps. */
function splitRuns(candidates: Candidate[], sure: Set<Candidate>): Candidate[][] {
  const runs: Candidate[][] = [];
  for (const candidate of candidates) {
    const run = runs.at(-1) ?? [];
    const last = run.at(-1);
    // One number that breaks the order of its neighbours is a value of the register above it.
    if (
      last &&
      !sure.has(last) &&
      candidate.value < last.value &&
      continues(run.at(-2), candidate)
    ) {
      run.pop();
    }
    if (continues(run.at(-1), candidate)) run.push(candidate);
    else runs.push([candidate]);
  }
  return runs;
}

/** Bits double, and the choices for one setting start with its name. Registers do neither. */
function looksLikeValues(run: Candidate[]): boolean {
  const { stem, value } = run[0]!;
  if (run.every((next) => (next.value & (next.value - 1n)) === 0n)) return true;
  return value < 0x100n && run.every((next) => sharedWords(stem, next.stem) > 0);
}

/** Finds the registers that nothing marks but their place in a rising list of addresses. */
export function registersInRuns(candidates: Candidate[], sure: Set<Candidate>): Candidate[] {
  const accepted: Candidate[][] = [];
  let highest: bigint | undefined;
  for (const run of splitRuns(candidates, sure)) {
    const proven = run.filter((candidate) => sure.has(candidate)).length;
    const goesOn = highest !== undefined && run[0]!.value > highest;
    const isLongEnough = run.length >= (proven > 0 || goesOn ? SHORT_RUN : LONG_RUN);
    if (!isLongEnough || (proven < 2 && looksLikeValues(run))) continue;
    accepted.push(run);
    highest = run.at(-1)!.value;
  }
  return accepted.flat();
}
