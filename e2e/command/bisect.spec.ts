import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

const GOOD = 'address,value\n0x10,0x03\n0x11,0x00\n0x12,0x01\n0x50,0x0f\n';

function bisect(folder: string, ...words: string[]) {
  const good = path.join(folder, 'good.csv');
  fs.writeFileSync(good, GOOD);
  return regscope(
    ['--demo', 'bisect', 'demo-sensor', good, '--settle', '1', ...words],
    undefined,
    folder,
  );
}

test('the cause is printed as JSON, register by register, and as code', ({ folder }) => {
  const { status, stdout } = bisect(folder, '--json', '--judge', 'EXPOSURE=0x300');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    outcome: 'found',
    trials: expect.any(Number),
    cause: [{ address: '0x10', mask: '0x02', good: '0x03', bad: '0x01', name: 'EXPOSURE' }],
  });
  const cured = bisect(folder, '--judge', 'MODE.FORMAT=RAW', '--to', 'c', '--apply');
  expect(cured.stdout).toContain('0x12, 0x01');
  expect(cured.stderr).toContain('0x12: wrote 0x01, reads 0x01');
});

test("a command's exit status is the verdict, as for git bisect run", ({ folder }) => {
  const outcomes = { 0: 'notBroken', 1: 'notCured', 124: 'notCured', 125: 'undecided' };
  for (const [code, outcome] of Object.entries(outcomes)) {
    const { status, stdout } = bisect(
      folder,
      '--json',
      '--',
      'sh',
      '-c',
      `echo noise; exit ${code}`,
    );
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { outcome, cause: [] }]);
  }
  expect(bisect(folder, '--', 'sh', '-c', 'exit 127')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('status 127, which is no verdict'),
  });
});

test('a search that a signal ends goes on where it was, or from an earlier trial', ({ folder }) => {
  const judge = `cd ${folder}; echo >>runs; case $(wc -l <runs) in 1) exit 0;; 2) exit 1;; esac; kill $PPID; exec sleep 9`;
  expect(bisect(folder, '--', 'sh', '-c', judge).status).toBe(143);
  expect(bisect(folder, '--resume', '--skip', '0x50', '--', 'true').stderr).toContain(
    'another --skip',
  );
  const old = path.join(folder, 'state/regscope/bisect.json.old');
  expect(bisect(folder, '--', './mistyped').stderr).toContain(`moved to ${old}`);
  fs.renameSync(old, old.slice(0, -4));
  const resumed = bisect(folder, '--resume', '--judge', '0x50[0]=1');
  expect(resumed.stderr).toMatch(/--resume goes on.*\nregscope: trial 3, /);
  expect(resumed.stdout).toMatch(/0x50 +bit 0 +0x0f +0x00 +0x00 → 0x01/);
  expect(
    bisect(folder, '--take-back', '1', '--judge', '0x50[0]=1').stderr.match(/trial \d+,/g),
  ).toHaveLength(1);
});

test('a resumed search goes on repeating its trials', ({ folder }) => {
  const failsAtThird = `cd ${folder}; echo >>runs; [ $(wc -l <runs) -lt 3 ] || exit 127`;
  bisect(folder, '--repeat', '--', 'sh', '-c', failsAtThird);
  // Without repeats, these two good verdicts would end the search at once.
  expect(bisect(folder, '--resume', '--', 'sh', '-c', failsAtThird).stderr).toContain('no verdict');
});

test('a dry run prints the plan, and bad requests are refused before any trial', ({ folder }) => {
  expect(bisect(folder, '--dry-run', '--skip', '0x50')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/0x10 +EXPOSURE +0x0300 +0x0100\n0x12 +MODE +0x01 +0x04\n$/),
    stderr: expect.stringContaining('left out, since you asked for that: 0x50'),
  });
  const refusals = {
    '--judge nonsense': '--judge takes frames',
    '--judge frames -- true': 'not both',
    '--judge 0x50=0x1ff': 'has 8 bits',
    '--judge NOSUCH=1': 'No register is named',
    '--restart --keep-powered -- true': 'does not reset',
    [`--log ${folder}/good.csv -- true`]: 'is not a saved search',
    [`--resume --log ${folder}/good.csv -- true`]: 'not valid JSON',
  };
  for (const [words, text] of Object.entries(refusals))
    expect(bisect(folder, ...words.split(' '))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(text),
    });
});
