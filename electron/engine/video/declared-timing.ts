import { findEntry } from '@shared/chips/library';
import { controlOf, type ControlId } from '@shared/model/control-ids';
import { bitsPerPixel } from '@shared/model/pipeline/bus-codes';
import type { DeclaredTiming } from '@shared/model/timing';
import { lanesOf } from '../../hardware/sysfs/device-tree';
import { firstSourcePad } from '../../hardware/media/topology';
import { readFrameRate } from '../../hardware/v4l2/node-format';
import { PadReader } from '../../hardware/v4l2/pad-formats';
import type { Catalog } from '../devices/catalog';
import type { Controls } from '../controls/controls';

const CONTROL_OF_FIGURE: Partial<Record<keyof DeclaredTiming, ControlId>> = {
  exposure: 'EXPOSURE',
  verticalBlanking: 'VBLANK',
  horizontalBlanking: 'HBLANK',
  linkFrequency: 'LINK_FREQ',
  pixelRate: 'PIXEL_RATE',
};

type Devices = Pick<Catalog, 'descriptors' | 'system' | 'target'>;

function ofSourcePad({ descriptors, system }: Devices, node: string): DeclaredTiming {
  const pad = firstSourcePad(system, node);
  return descriptors.visit(node, (descriptor) => {
    const reader = new PadReader(system, descriptor);
    const [format, interval] = [reader.format(pad), reader.interval(pad)];
    return {
      width: format?.width,
      height: format?.height,
      bitsPerPixel: format && bitsPerPixel(format.code),
      frameRate: interval && interval[1] / interval[0],
    };
  });
}

/** For a chip without a sub-device node, the card's video node reports the frame rate. */
function ofVideoNode({ descriptors, system }: Devices, node: string): DeclaredTiming {
  return { frameRate: descriptors.visit(node, (descriptor) => readFrameRate(system, descriptor)) };
}

/**
 * Returns the timing that a driver declares in its controls, pad format and device tree. Controls
 * that the driver would have to read from the chip are left unknown.
 */
export function declaredTiming(catalog: Devices, controls: Controls, key: string): DeclaredTiming {
  const list = controls.listInPassing(key, true);
  const { chip, supply } = catalog.target(key);
  const folder = supply.attachment.client?.folder;
  const ofControls = Object.entries(CONTROL_OF_FIGURE).flatMap(([figure, wanted]) => {
    const { value, menu, flags } = controlOf(list.controls, wanted) ?? {};
    const number = Number(menu ? menu.find((item) => item.value === value)?.label : value);
    // Ignore an inactive control: an auto mode has taken over, so its value is not the one in use.
    return Number.isFinite(number) && !flags?.includes('inactive')
      ? [[figure, number] as const]
      : [];
  });
  const declared: DeclaredTiming = {
    ...Object.fromEntries(ofControls),
    ...(list.node.includes('subdev') ? ofSourcePad : ofVideoNode)(catalog, list.node),
    lanes: folder === undefined ? undefined : lanesOf(catalog.system, folder),
  };
  const entry = findEntry(chip.entry);
  // V4L2 defines the exposure of a raw sensor in lines. Other devices may use any unit.
  if (declared.verticalBlanking === undefined && !entry?.timing?.exposure)
    declared.exposure = undefined;
  for (const figure of entry?.misleadingFigures ?? []) declared[figure] = undefined;
  return declared;
}
