import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import type { StepList } from '../../model/sequence-step';
import { exportSteps } from './export-steps';
import type { ExportTarget } from './target';

const SEQUENCE: StepList = {
  kind: 'sequence',
  name: "1 */ odd'; $(name)\nexit 7",
  steps: [
    { kind: 'value', address: 0x100n, value: 1n, size: 1 },
    { kind: 'delay', ms: 1.5 },
    { kind: 'value', address: 0x160n, value: 0x1234n, size: 2, spread: 'little' },
    { kind: 'value', address: 0x170n, value: 0x0100n, size: 2, mask: 0x0301n },
  ],
};

const KERNEL_STAND_INS = `
#include <stddef.h>
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define CCI_REG8(address) (1 << 16 | (address))
#define CCI_REG16(address) (2 << 16 | (address))
#define CCI_REG16_LE(address) (18 << 16 | (address))
struct regmap;
struct cci_reg_sequence { unsigned int reg; unsigned long long val; };
int cci_multi_reg_write(struct regmap *, const struct cci_reg_sequence *, unsigned int, int *);
int cci_update_bits(struct regmap *, unsigned int, unsigned long long, unsigned long long, int *);
void fsleep(unsigned long);
`;

test.each([
  ['c', ''],
  ['cci', KERNEL_STAND_INS],
] as const)('exported %s compiles', (format, prelude) => {
  const flags = ['-fsyntax-only', '-Wall', '-Wextra', '-Werror', '-Wno-unused', '-xc', '-'];
  for (const steps of [SEQUENCE.steps, SEQUENCE.steps.slice(0, 1)]) {
    const input = prelude + exportSteps({ ...SEQUENCE, steps }, format);
    expect(() => execFileSync('gcc', flags, { input })).not.toThrow();
  }
});

/**
 * Runs an exported script and returns the commands that it called. Shell functions replace
 * i2ctransfer and sleep, and a useless PATH keeps the real tools from running.
 */
function run(
  target: ExportTarget,
  env: Record<string, string>,
  answer = 'echo 0xfe 0xff',
): string[] {
  const standIns = `exec 3>&1
i2ctransfer() { shift 2; echo "$*" >&3; case "$*" in *r2*) ${answer};; esac; }
sleep() { echo "sleep $1"; }
`;
  const input = standIns + exportSteps(SEQUENCE, 'i2ctransfer', target);
  const options = { input, env: { ...env, PATH: '/nonexistent' }, stdio: 'pipe' } as const;
  return execFileSync('/bin/sh', options).toString().trim().split('\n');
}

test('a script sends each step, and keeps the bits outside a mask', () => {
  expect(run({ bus: 3 }, { ADDR: '0x10' })).toEqual([
    '3 w3@0x10 0x01 0x00 0x01',
    'sleep 0.0015',
    '3 w4@0x10 0x01 0x60 0x34 0x12',
    '3 w2@0x10 0x01 0x70 r2',
    '3 w4@0x10 0x01 0x70 253 254',
  ]);
});

test('a script stops without its bus, and after a failed read', () => {
  expect(() => run({}, { ADDR: '0x10' })).toThrow('BUS');
  expect(() => run({ bus: 3, busAddress: 0x10 }, {}, 'return 1')).toThrow();
});

test('a device name stays one word', () => {
  const device = "/dev/a b'; $(x)";
  const script = exportSteps({ kind: 'dump', steps: SEQUENCE.steps.slice(0, 1) }, 'v4l2-dbg', {
    device,
    chipId: 'subdev1',
  });
  const input = `${script.slice(0, script.indexOf('\n\n'))}\nprintf %s "$DEVICE"`;
  expect(execFileSync('/bin/sh', { input }).toString()).toBe(device);
});
