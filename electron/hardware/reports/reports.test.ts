import { expect, test } from 'vitest';
import { Errno } from '../system/errno';
import { parseInterrupts } from './interrupts';
import { KernelLog, parseRecords } from './kernel-log';

test('a record has its level, time and device, whatever its facility and extra fields', () => {
  const text = [
    '3,339,5140900,-,caller=T1;imx219 1-0010: a;\\x09b',
    ' SUBSYSTEM=i2c',
    ' DEVICE=+i2c:1-0010',
    '30,340,5690716,c;udevd[80]: starting',
    '6,341,6000000,-;isp: 4\\x5c5\\xc2\\xb0',
    ' DEVICE=+pci:0000:00:05.0',
  ];
  expect(parseRecords(`${text.join('\n')}\n`)).toEqual([
    { sequence: 339, level: 3, seconds: 5.1409, text: 'imx219 1-0010: a;\tb', device: '1-0010' },
    { sequence: 340, level: 6, seconds: 5.690716, text: 'udevd[80]: starting' },
    { sequence: 341, level: 6, seconds: 6, text: 'isp: 4\\5°', device: '0000:00:05.0' },
  ]);
});

test('reading goes on past overwritten records, and keeps the earlier ones', () => {
  const parts = ['3,1,1,-;a\n', '', -Errno.EPIPE, '3,9,2,-;b\n', ''];
  const log = new KernelLog({ openReport: () => 3, readWaiting: () => parts.shift() }, 'now');
  expect(log.read()).toHaveLength(1);
  expect(log.hasLostRecords).toBe(false);
  expect(log.read().map(({ text }) => text)).toEqual(['a', 'b']);
  expect(log.hasLostRecords).toBe(true);
});

test.each([
  [0, false],
  [7, true],
])('a log since boot that begins with record %i has lost some: %s', (first, hasLost) => {
  const parts = [`3,${first},1,-;a\n`, ''];
  const log = new KernelLog({ openReport: () => 3, readWaiting: () => parts.shift() }, 'boot');
  log.read();
  expect(log.hasLostRecords).toBe(hasLost);
});

test("an interrupt's count is that of all processors, and not its controller's number", () => {
  const rows = [
    '           CPU0       CPU1       ',
    ' 44:         10         20     GICv2 134 Level     unicam_capture0',
    ' 52:          1          0     GICv3  75 Level     ff914000.iommu, rkisp1',
    ' 60:          0          7  gpio-mxc   3 Edge      card detect',
    'IPI0:       100        200       Rescheduling interrupts',
  ];
  expect(parseInterrupts(rows.join('\n'))).toEqual([
    { number: 44, handlers: ['unicam_capture0'], total: 30 },
    { number: 52, handlers: ['ff914000.iommu', 'rkisp1'], total: 1 },
    { number: 60, handlers: ['card detect'], total: 7 },
  ]);
});
