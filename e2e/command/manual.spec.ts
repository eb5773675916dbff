// Runs every `console` block of the manual, and checks that its links lead somewhere.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, ROOT, test } from '../support/app';

const DEMO_NOTICE = 'regscope: this is the demo board: every value is simulated\n';

const docs = fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' });
const PAGES = ['README.md', ...docs.filter((f) => f.endsWith('.md')).map((f) => `docs/${f}`)];
const textOf = (page: string) => fs.readFileSync(path.resolve(ROOT, page), 'utf8');

/** Each `$ command` of a page's console blocks, with the output shown for it. */
function examplesIn(page: string) {
  const blocks = [...textOf(page).matchAll(/^```console\n(.*?)^```/gms)];
  return blocks
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((example) => /^(?<command>.*?)\n(?<shown>.*)$/s.exec(example).groups);
}

/**
 * Turns output shown in the manual into a pattern. A line of "..." stands for any number of lines,
 * and "..." within a line for any text. Numbers with a fraction are measurements, so they may vary.
 */
function patternOf(shown: string) {
  const source = shown
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/^(\\\.){3}\n/gm, '(.*\\n)*')
    .replace(/(\\\.){3}/g, '.*')
    .replace(/\d+\\\.\d+/g, '\\d+\\.\\d+');
  return new RegExp(`^${source}$`);
}

const WITH_EXAMPLES = PAGES.filter((page) => examplesIn(page).length > 0);

test('the how-to guides have examples', () => {
  expect(WITH_EXAMPLES).toContain('docs/how-to/no-answer.md');
});

for (const page of WITH_EXAMPLES) {
  test(`the commands of ${page} print what it shows`, ({ folder }) => {
    fs.copyFileSync(
      path.join(ROOT, 'docs/how-to/broken-board.json'),
      path.join(folder, 'broken-board.json'),
    );
    const define = `regscope() { "${process.execPath}" "${ROOT}/dist/cli.js" "$@"; }`;
    for (const { command, shown } of examplesIn(page)) {
      const script = `${define}; exec 2>&1; ${command}`;
      const env = { ...process.env, XDG_CONFIG_HOME: folder, XDG_STATE_HOME: folder };
      const { stdout } = spawnSync('sh', ['-c', script], { cwd: folder, env, encoding: 'utf8' });
      expect(stdout.replace(DEMO_NOTICE, ''), command).toMatch(patternOf(shown));
    }
  });
}

function anchorsOf(page: string) {
  return [...textOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link and picture of the manual exists', () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = path.join(ROOT, file ? path.join(path.dirname(page), file) : page);
      const exists = fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
      return exists ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
