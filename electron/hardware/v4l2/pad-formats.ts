// Queries the formats of a sub-device's pads. Anything that the driver does not report is unset.
import { busCodeName } from '@shared/model/pipeline/bus-codes';
import type { Pad, PadFormat } from '@shared/model/pipeline/schema';
import { structWith } from '../abi/ioctl';
import * as abi from '../abi/subdev';
import { enumerate } from '../system/many-ioctls';
import { colorspaceName, fieldName } from './node-format';
import type { System } from '../system/system';

const { PAD_FORMAT, SELECTION, INTERVAL, CODE_ENTRY, V4L2_SUBDEV_FORMAT_ACTIVE: ACTIVE } = abi;

export function padFormatQuestion(pad: number, which = ACTIVE): Buffer {
  return structWith(PAD_FORMAT.sizeof, { [PAD_FORMAT.which]: which, [PAD_FORMAT.pad]: pad });
}

export function selectionQuestion(pad: number, target: number): Buffer {
  return structWith(SELECTION.sizeof, {
    [SELECTION.which]: ACTIVE,
    [SELECTION.pad]: pad,
    [SELECTION.target]: target,
  });
}

export function decodePadFormat(struct: Buffer): PadFormat {
  const word = (member: keyof typeof PAD_FORMAT): number => struct.readUInt32LE(PAD_FORMAT[member]);
  return {
    code: busCodeName(word('format.code')),
    width: word('format.width'),
    height: word('format.height'),
    field: fieldName(word('format.field')),
    colorspace: colorspaceName(word('format.colorspace')),
  };
}

export class PadReader {
  constructor(
    private readonly system: System,
    private readonly descriptor: number,
  ) {}

  format(pad: number): Pad['format'] {
    const question = padFormatQuestion(pad);
    return this.ask(abi.VIDIOC_SUBDEV_G_FMT, question) && decodePadFormat(question);
  }

  /** The pad's frame interval, as a fraction of seconds. */
  interval(pad: number): [numerator: number, denominator: number] | undefined {
    const question = structWith(INTERVAL.sizeof, { [INTERVAL.pad]: pad });
    const word = this.ask(abi.VIDIOC_SUBDEV_G_FRAME_INTERVAL, question);
    if (!word?.(INTERVAL['interval.numerator']) || !word(INTERVAL['interval.denominator']))
      return undefined;
    return [word(INTERVAL['interval.numerator']), word(INTERVAL['interval.denominator'])];
  }

  all(pad: number): Pick<Pad, 'format' | 'crop' | 'compose' | 'interval'> {
    return {
      format: this.format(pad),
      crop: this.rectangle(pad, abi.V4L2_SEL_TGT_CROP),
      compose: this.rectangle(pad, abi.V4L2_SEL_TGT_COMPOSE),
      interval: this.interval(pad)?.join('/'),
    };
  }

  codes(pad: number): string[] | undefined {
    const entryAt = (index: number): Buffer =>
      structWith(CODE_ENTRY.sizeof, {
        [CODE_ENTRY.pad]: pad,
        [CODE_ENTRY.index]: index,
        [CODE_ENTRY.which]: ACTIVE,
      });
    const request = abi.VIDIOC_SUBDEV_ENUM_MBUS_CODE;
    const codes = enumerate(this.system, this.descriptor, request, entryAt)
      .flat()
      .filter(({ result }) => result >= 0)
      .map(({ argument }) => busCodeName(argument.readUInt32LE(CODE_ENTRY.code)));
    return codes.length > 0 ? codes : undefined;
  }

  /** A selection rectangle, as media-ctl prints it. */
  rectangle(pad: number, target: number): string | undefined {
    const question = selectionQuestion(pad, target);
    const word = this.ask(abi.VIDIOC_SUBDEV_G_SELECTION, question);
    if (!word) return undefined;
    const corner = `(${word(SELECTION['r.left'])},${word(SELECTION['r.top'])})`;
    return `${corner}/${word(SELECTION['r.width'])}x${word(SELECTION['r.height'])}`;
  }

  private ask(request: number, struct: Buffer): ((at: number) => number) | undefined {
    return this.system.ioctl(this.descriptor, request, struct) < 0
      ? undefined
      : (at) => struct.readInt32LE(at);
  }
}
