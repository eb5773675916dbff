import { baseName } from '../hardware/sysfs/nodes';
import type { DemoKernel } from './kernel';

/**
 * Adds runtime PM files to a device, and returns a function that says whether it is awake. No
 * stream wakes the device, so it is awake only while `power/control` is `on`.
 */
export function addRuntimePower(kernel: DemoKernel, folder: string): () => boolean {
  let control = 'auto';
  kernel.files.set(`${folder}/power/control`, () => control);
  kernel.writers.set(`${folder}/power/control`, (text) => {
    const status = text === 'on' ? 'ACTIVE' : 'SUSPENDED';
    if (text !== control)
      kernel.tracefs.emit('rpm/rpm_status', `${baseName(folder)} status=RPM_${status}`);
    control = text;
  });
  kernel.files.set(`${folder}/power/runtime_status`, () =>
    control === 'on' ? 'active' : 'suspended',
  );
  return () => control === 'on';
}
