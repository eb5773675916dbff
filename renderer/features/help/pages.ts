// Builds the in-app manual from the Markdown files in docs/, so there is only one copy to maintain.
import { marked } from 'marked';

export interface Page {
  /** The page's path within docs/. */
  file: string;
  title: string;
  html: string;
}

const DOCS = '../../../docs/';

const TEXTS = import.meta.glob<string>('../../../docs/**/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const PICTURE_URLS = import.meta.glob<string>('../../../docs/pictures/*.png', {
  query: '?url',
  import: 'default',
  eager: true,
});

/** The pages that Help lists, by section. Links can also lead to the pages for contributors. */
const CONTENTS = {
  Begin: ['tutorial', 'installing'],
  'How to': [
    'first-contact',
    'new-sensor',
    'no-answer',
    'no-frames',
    'read-a-log',
    'two-boards',
    'find-the-cause',
    'check-a-driver',
    'ask-for-help',
  ].map((name) => `how-to/${name}`),
  Reference: [
    'using',
    'picture',
    'drivers',
    'access',
    'boards',
    'command-line',
    'formats',
    'chips',
  ],
};

/** Resolves a link on the page `from` to a path within docs/ and a heading's anchor. */
export function resolveLink(from: string, href: string): { file: string; anchor: string } {
  const { pathname, hash } = new URL(href, `file:///${from}`);
  return { file: pathname.slice(1), anchor: hash.slice(1) };
}

function render(file: string, text: string): string {
  return marked.parse(text, {
    async: false,
    walkTokens(token) {
      if (token.type !== 'image') return;
      token.href = PICTURE_URLS[DOCS + resolveLink(file, token.href as string).file];
    },
  });
}

export const PAGES = new Map(
  Object.entries(TEXTS).map(([path, text]): [string, Page] => {
    const file = path.slice(DOCS.length);
    return [file, { file, title: /^# (.+)/.exec(text)![1]!, html: render(file, text) }];
  }),
);

export const SECTIONS = Object.entries(CONTENTS).map(([title, names]) => ({
  title,
  pages: names.map((name) => PAGES.get(`${name}.md`)!),
}));
