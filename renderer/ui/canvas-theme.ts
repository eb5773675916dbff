// The theme's colours for drawing on a canvas, which cannot use CSS variables.
import { useSyncExternalStore } from 'react';

const COLOUR_NAMES = [
  'accent',
  'caution',
  'failure',
  'faint',
  'glow',
  'line',
  'muted',
  'surface',
  'text',
] as const;

export type Colours = Record<(typeof COLOUR_NAMES)[number], string>;

/** Resolves each colour through a computed style, since a canvas cannot parse `light-dark()`. */
export function themeColours(element: HTMLElement): Colours {
  const entries = COLOUR_NAMES.map((name) => {
    element.style.color = `var(--${name})`;
    return [name, getComputedStyle(element).color];
  });
  return Object.fromEntries(entries) as Colours;
}

const darkTheme = window.matchMedia('(prefers-color-scheme: dark)');

function followTheme(changed: () => void): () => void {
  darkTheme.addEventListener('change', changed);
  return () => darkTheme.removeEventListener('change', changed);
}

export function useIsDark(): boolean {
  return useSyncExternalStore(followTheme, () => darkTheme.matches);
}
