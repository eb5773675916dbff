/** Moves the keyboard to a part of the window, once any pending render has put it there. */
export function focusRegion(selector: string): void {
  const focus = (): boolean => {
    const element = document.querySelector<HTMLElement>(selector);
    element?.focus();
    if (element instanceof HTMLInputElement) element.select();
    return element !== null;
  };
  // React renders in a microtask. Waiting for a frame would send the next key to the old place.
  if (!focus()) queueMicrotask(() => focus() || requestAnimationFrame(focus));
}

export function isEditingText(): boolean {
  return document.activeElement?.matches('textarea, input:not([type=checkbox])') ?? false;
}

export function selectedText(): string {
  return window.getSelection()?.toString() ?? '';
}

/** A field that only shows a chip's value has no typing of its own to take back. */
export function hasTextToUndo(): boolean {
  return isEditingText() && !document.activeElement!.hasAttribute('data-untouched');
}

/** Resolves once what has just changed is on screen. */
export function nextFrame(): Promise<unknown> {
  return new Promise(requestAnimationFrame);
}
