import { refusal } from '../../base/failure';
import { hex } from '../../base/numbers';
import type { StepList } from '../../model/sequence-step';
import { scriptHead, sleepLine, variable } from './shell';
import type { ExportTarget } from './target';
import { perRegister, withoutGaps, type Action } from './writes';

function command(action: Action): string {
  if (action.kind === 'delay') return sleepLine(action);
  const { address, value, size, mask } = action;
  if (mask !== undefined) {
    throw refusal(
      `v4l2-dbg cannot change only some bits of ${hex(address)}`,
      'Export an i2ctransfer script or C instead.',
    );
  }
  return `v4l2-dbg -d "$DEVICE" -c "$CHIP" -s ${hex(address)} ${hex(value, size)}`;
}

export function writeV4l2Dbg(list: StepList, target: ExportTarget): string {
  const actions = perRegister(withoutGaps(list.steps), target.valueBits);
  const head = [
    ...scriptHead(target.name),
    variable('DEVICE', target.device, 'the device, such as /dev/video0'),
    // Always name the chip: v4l2-dbg defaults to the bridge, which is seldom the one wanted.
    variable('CHIP', target.chipId, 'the chip, such as subdev0'),
  ];
  return `${head.join('\n')}\n\n${actions.map(command).join('\n')}\n`;
}
