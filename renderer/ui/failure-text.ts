// eslint-disable-next-line no-restricted-imports -- this is the window's one way to it
import { describeFailure, type Failure } from '@shared/base/failure';

/** The window has buttons where the command line has flags. */
export function withoutFlags(text: string): string {
  return text.replace(/ \(--[a-z][^()]*\)/g, '');
}

export function failureText(failure: Failure): string {
  return withoutFlags(describeFailure(failure));
}
