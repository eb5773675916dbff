/** Moves the keyboard to a part of the window, once any pending render has put it there. */
export function focusRegion(selector: string): void {
  const focus = (): void => document.querySelector<HTMLElement>(selector)?.focus();
  if (document.querySelector(selector)) focus();
  else requestAnimationFrame(focus);
}

export function isEditingText(): boolean {
  return document.activeElement?.matches('textarea, input:not([type=checkbox])') ?? false;
}

export function selectedText(): string {
  return window.getSelection()?.toString() ?? '';
}
