// Until the engine is ready its stdout is shared with login scripts, which may print anything.
// What is meant for the client is a line of its own: "regscope:WORD DETAIL".

export const NOTICE_PREFIX = 'regscope:';

/** From here on, every line is a message. */
export const READY = 'ready';

export interface Notice {
  word: string;
  detail: string;
}

/** Begins with a line end, since a banner may lack its own. */
export function formatNotice(word: string): string {
  return `\n${NOTICE_PREFIX}${word}\n`;
}

export function parseNotice(line: string): Notice | undefined {
  if (!line.startsWith(NOTICE_PREFIX)) return undefined;
  const [word = '', ...rest] = line.slice(NOTICE_PREFIX.length).split(' ');
  return { word, detail: rest.join(' ') };
}
