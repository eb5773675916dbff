import { useLayoutEffect, useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { PAGES } from './pages';

function slugOf({ textContent }: Element): string {
  return textContent
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
}

export function Manual(): ReactNode {
  const [{ page, anchor }, setShown] = useState({ page: PAGES[0]!, anchor: '' });
  const article = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const element = article.current!;
    const headings = [...element.querySelectorAll('h1, h2, h3')];
    (headings.find((heading) => slugOf(heading) === anchor) ?? headings[0])?.scrollIntoView();
    // The window opens nothing outside the manual, so other links are plain text.
    for (const link of element.querySelectorAll('a')) {
      if (!/^([\w-]+\.md)?(#|$)/.test(link.getAttribute('href') ?? ''))
        link.removeAttribute('href');
    }
  }, [page, anchor]);

  function followLink(event: MouseEvent): void {
    const href = (event.target as Element).closest('a')?.getAttribute('href');
    if (!href) return;
    event.preventDefault();
    const [file, fragment = ''] = href.split('#');
    setShown({ page: PAGES.find((each) => each.file === file) ?? page, anchor: fragment });
  }

  return (
    <div className="pages">
      <nav aria-label="Pages">
        {PAGES.map((each) => (
          <button
            key={each.file}
            className="plain"
            aria-current={each === page ? 'page' : undefined}
            onClick={() => setShown({ page: each, anchor: '' })}
          >
            {each.title}
          </button>
        ))}
      </nav>
      <article
        ref={article}
        tabIndex={0}
        aria-label={page.title}
        onClick={followLink}
        // Our own docs, fixed at build time.
        dangerouslySetInnerHTML={{ __html: page.html }}
      />
    </div>
  );
}
