import { expect, test } from 'vitest';
import { namePattern } from './name-pattern';

const NAMES = ['', 'ov', 'ov7', 'ov77', 'ov772x', 'OV9650', 'ov9650', 'imx327', 'imx327lqr', 'ab'];

test.each([
  'ov7',
  'ov77?',
  'ov7*',
  'ov7+',
  'ov7{0,2}',
  'ov772[05x]',
  '(?:ov|OV)965[02]',
  'imx290(?:lqr|llr)?|imx327(?:lqr)?',
  'ov(?:7(?:7|8)|9650)|ab',
  'a[b|c]',
])('%s matches what its expression does', (pattern) => {
  const expression = new RegExp(`^(?:${pattern})$`);
  expect(NAMES.filter(namePattern(pattern).test)).toEqual(NAMES.filter((n) => expression.test(n)));
});
