// The manual is the project's docs, so there is one text. It loads only when it is opened.
import { marked } from 'marked';

export interface Page {
  file: string;
  title: string;
  html: string;
}

const TEXTS = import.meta.glob<string>('../../../docs/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const FIRST = [
  'using.md',
  'picture.md',
  'access.md',
  'chips.md',
  'drivers.md',
  'formats.md',
  'command-line.md',
  'installing.md',
];

function position({ file }: Page): number {
  return FIRST.includes(file) ? FIRST.indexOf(file) : FIRST.length;
}

export const PAGES: Page[] = Object.entries(TEXTS)
  .map(([path, text]) => ({
    file: path.slice(path.lastIndexOf('/') + 1),
    title: /^# (.+)/.exec(text)![1]!,
    html: marked.parse(text, { async: false }),
  }))
  .sort((a, b) => position(a) - position(b));
