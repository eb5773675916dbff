import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

test('check says first what it sets, gives each rule a verdict as JSON, and exits 1 on a failure', () => {
  const { status, stdout, stderr } = regscope('--demo check demo-sensor --stream --json');
  expect(stderr).toMatch(/sets its controls and modes.*as they were/s);
  const verdicts = Object.fromEntries(
    JSON.parse(stdout).rules.map(({ id, verdict }) => [id, verdict]),
  );
  expect(verdicts).toMatchObject({
    'required-controls': 'pass',
    selections: 'advice',
    'exposure-range': 'fail',
    'link-rate': 'not-checked',
    'frame-rate': 'pass',
  });
  expect(status).toBe(1);
});

test('a report has a check only on request', () => {
  expect(regscope('--demo report demo-sensor').stdout).not.toContain('Driver check');
  expect(regscope('--demo report demo-sensor --with-check').stdout).toMatch(
    /check.txt.*exposure-range fails/s,
  );
  expect(regscope('--demo report --with-check').status).toBe(2);
});
