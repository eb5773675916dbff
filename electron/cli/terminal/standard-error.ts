import { attempt } from '@shared/base/failure';
import { writeToDescriptor } from '../../files/descriptor';

export const STANDARD_ERROR = 2;

/** Messages that nobody reads are no reason to stop between two writes. */
export function writeError(text: string): void {
  attempt(() => writeToDescriptor(STANDARD_ERROR, text));
}
