// Receivers' memory-mapped registers, over plain memory. That shows neither hangs nor flags that clear.
import { ArmBoard } from './arm-board';
import { test as armTest } from './arm';
import { expect, test } from './board';
import { buildCommand, line, receiver, sensor } from './board-lines';

const CSIS = { base: 0x5001_0000, name: '50010000.mipi-csi' };
const POWER = `/sys/bus/platform/devices/${CSIS.name}/power`;
const TRACING = '/sys/kernel/debug/tracing';

/** Binds the kernel's own imx-mipi-csis, after giving each word of its registers a value of its own. */
async function bindCsis(arm: ArmBoard) {
  await arm.sh(
    `for at in $(seq 0 4 256); do devmem $((${CSIS.base} + at)) 32 $((0x80a50000 + at * 129)); done
    insmod /imx-mipi-csis.ko && ${buildCommand([line('device', { node: '/soc/mipi-csi@50010000' })])}`,
  );
}

for (const programs of ['arm64', 'armhf'] as const)
  armTest.describe(programs, () => {
    armTest.use({ programs, kernelOptions: 'iomem=relaxed' });
    armTest(
      "imx-mipi-csis's registers equal its own dump, and are not loaded while it sleeps",
      async ({ arm }) => {
        await bindCsis(arm);
        // Once it has started, the stub maps single pages for nothing else, so the kernel's own trace counts its loads.
        await arm.sh(`echo 1 >${TRACING}/events/mmap/vm_unmapped_area/enable`);
        const pagesMapped = async () =>
          Number(await arm.sh(`cd ${TRACING}; grep -c '^ *stub.*len=0x1000 ' trace; echo >trace`));
        // The first connection also installs the stub.
        await arm.regscope('chips').then(pagesMapped);
        await arm.regscope('chips');
        const atStart = await pagesMapped();
        const loads = async () => (await pagesMapped()) - atStart;

        const asleep = await arm.regscope('read imx-mipi-csis-mmio DPHY_STATUS');
        expect([asleep.status, await loads()]).toEqual([1, 0]);
        expect(asleep.stderr).toContain('--keep-powered');

        const dumped = await arm.sh(
          `echo on >${POWER}/control; cat /sys/kernel/debug/${CSIS.name}/dump_regs; echo auto >${POWER}/control; dmesg`,
        );
        const theirs = [...dumped.matchAll(/(\w+): (0x80a5\w{4})$/gm)];
        expect(theirs).toHaveLength(13);
        const ours = await arm.regscope(
          `read imx-mipi-csis-mmio ${theirs.map(([, name]) => name).join(' ')} --keep-powered --json`,
        );
        expect(JSON.parse(ours.stdout).chips[0].named, ours.stderr).toEqual(
          Object.fromEntries(theirs.map(([, name, value]) => [name, value])),
        );
        expect(await loads()).toBe(13);
        expect(await arm.sh(`cat ${POWER}/control ${POWER}/runtime_status`)).toBe(
          'auto\nsuspended\n',
        );
      },
    );
  });

armTest('a kernel that guards claimed registers is named with its option', async ({ arm }) => {
  await bindCsis(arm);
  const { status, stderr } = await arm.regscope('dump imx-mipi-csis-mmio --keep-powered');
  expect([status, stderr]).toEqual([1, expect.stringContaining('iomem=relaxed')]);
});

test('a receiver whose clocks need a stream is read locally during ours, and at no other time', async ({
  board,
}) => {
  await board.build(receiver(20, 'unicam', { camera: 1, registers: 1 }), sensor(1, 'imx219'));
  const [, { registerChips }] = await board.jsonOfEach([
    'pipeline -d 20 --fix --size 640x480',
    'receiver -d 20',
  ]);
  const base = /^unicam-mmio (\w+)\.csi$/.exec(registerChips[0])[1];
  await board.sh(`busybox devmem $((0x${base} + 0x124)) 32 0xfedc0280`);
  const idle = await board.regscope('read unicam-mmio IHSTA');
  expect([idle.status, idle.stderr]).toEqual([1, expect.stringContaining('--keep-streaming')]);
  const { chips } = await board.json('read unicam-mmio IHSTA --keep-streaming');
  expect(chips[0].named).toEqual({ IHSTA: '0xfedc0280' });
});
