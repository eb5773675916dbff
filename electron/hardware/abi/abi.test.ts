import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { CONTROL_FLAGS } from '@shared/model/control';
import { CAPABILITY, FLAG } from '@shared/model/overlay/bits';
import { COLORSPACES, FIELDS } from '@shared/model/overlay/overlay';
import { fourccCode, PIXEL_FORMATS } from '@shared/model/overlay/pixel-formats';
import { PIXEL_LAYOUTS } from '@shared/model/picture/layouts';
import { BUS_CODES } from '@shared/model/pipeline/bus-codes';
import * as capture from './capture';
import * as controls from './controls';
import * as debug from './debug';
import * as i2c from './i2c';
import * as media from './media';
import * as overlay from './overlay';
import * as subdev from './subdev';

/** Has gcc evaluate each constant expression, and reads the values from the assembly output. */
function compile(expressions, bits) {
  const lines = expressions.map(
    (expression) =>
      `__asm__("#= %c0 %c1" :: "i"((${expression}) >> 16 & 0xffff), "i"((${expression}) & 0xffff));`,
  );
  const source = `
    #include <stddef.h>
    #include <linux/fb.h>
    #include <linux/i2c.h>
    #include <linux/i2c-dev.h>
    #include <linux/media.h>
    #include <linux/v4l2-subdev.h>
    #include <linux/videodev2.h>
    void constants(void) { ${lines.join('\n')} }`;
  const multiarch = execFileSync('gcc', ['-print-multiarch'], { encoding: 'utf8' }).trim();
  const flags = [
    `-m${bits}`,
    '-idirafter',
    `/usr/include/${multiarch}`,
    '-S',
    '-o',
    '-',
    '-x',
    'c',
    '-',
  ];
  const assembly = execFileSync('gcc', flags, { input: source, encoding: 'utf8' });
  const values = [...assembly.matchAll(/#= (\d+) (\d+)/g)].map(
    ([, high, low]) => high * 65536 + Number(low),
  );
  return Object.fromEntries(expressions.map((expression, index) => [expression, values[index]]));
}

function layout(struct, offsets) {
  return Object.fromEntries(
    Object.entries(offsets).map(([member, offset]) => [
      member === 'sizeof' ? `sizeof(struct ${struct})` : `offsetof(struct ${struct}, ${member})`,
      offset,
    ]),
  );
}

function macros(module) {
  return Object.fromEntries(
    Object.entries(module).filter(([name]) => /^(VIDIOC|V4L2|I2C|MEDIA|FBIOGET)_/.test(name)),
  );
}

describe.each([64, 32])('the %i-bit ABI', (bits) => {
  const expectAgreement = (ours) => expect(ours).toEqual(compile(Object.keys(ours), bits));

  test('debug structs and ioctl numbers equal those of videodev2.h', () => {
    expect(debug.VIDIOC_DBG_G_REGISTER).toBe(0xc0385650);
    expectAgreement({
      ...layout('v4l2_capability', debug.CAPABILITY),
      ...layout('v4l2_dbg_chip_info', debug.CHIP_INFO),
      ...layout('v4l2_dbg_register', debug.DBG_REGISTER),
      'sizeof(((struct v4l2_dbg_chip_info *)0)->name) - 1': debug.CHIP_NAME_LENGTH,
      ...macros(debug),
    });
  });

  test('overlay structs, ioctl numbers, bits and formats equal those of the headers', () => {
    const sized = overlay.overlayAbi(bits / 8);
    const prefixed = (prefix, entries) =>
      Object.fromEntries(entries.map(([name, value]) => [prefix + name, value]));
    const numbered = (names) => names.map((name, value) => [name, value]);
    expectAgreement({
      ...layout('v4l2_framebuffer', sized.framebuffer),
      ...layout('v4l2_format', sized.format),
      ...layout('fb_fix_screeninfo', sized.fixScreenInfo),
      ...macros({ ...overlay, ...sized }),
      ...prefixed('V4L2_FBUF_CAP_', Object.entries(CAPABILITY)),
      ...prefixed('V4L2_FBUF_FLAG_', Object.entries(FLAG)),
      ...prefixed('V4L2_FIELD_', numbered(FIELDS)),
      ...prefixed('V4L2_COLORSPACE_', numbered(COLORSPACES)),
      ...prefixed(
        'V4L2_PIX_FMT_',
        Object.entries(PIXEL_FORMATS).map(([fourcc, { name }]) => [name, fourccCode(fourcc)]),
      ),
    });
  });

  test('control structs, numbers and flags equal those of videodev2.h', () => {
    const sized = controls.controlListAbi(bits / 8);
    const flags = Object.entries(CONTROL_FLAGS).map(([name, bit]) => [
      `V4L2_CTRL_FLAG_${name.toUpperCase().replaceAll('-', '_')}`,
      bit,
    ]);
    expectAgreement({
      ...layout('v4l2_query_ext_ctrl', controls.QUERY),
      ...layout('v4l2_querymenu', controls.MENU),
      ...layout('v4l2_ext_control', controls.CONTROL),
      ...layout('v4l2_ext_controls', sized.list),
      ...macros({ ...controls, ...sized }),
      ...Object.fromEntries(flags),
    });
  });

  test('media structs and numbers equal those of media.h', () => {
    expectAgreement({
      ...layout('media_device_info', media.DEVICE_INFO),
      ...layout('media_v2_topology', media.TOPOLOGY),
      ...layout('media_v2_entity', media.ENTITY),
      ...layout('media_v2_interface', media.INTERFACE),
      ...layout('media_v2_pad', media.PAD),
      ...layout('media_v2_link', media.LINK),
      ...layout('media_entity_desc', media.ENTITY_DESC),
      ...layout('media_pad_desc', media.PAD_DESC),
      ...layout('media_link_desc', media.LINK_DESC),
      ...layout('media_links_enum', media.linksEnumeration(bits / 8).layout),
      MEDIA_IOC_ENUM_LINKS: media.linksEnumeration(bits / 8).request,
      'sizeof(((struct media_v2_entity *)0)->name)': media.ENTITY_NAME_LENGTH,
      ...macros(media),
    });
  });

  test('capture structs, numbers and pixel formats equal those of videodev2.h', () => {
    const sized = capture.captureAbi(bits / 8);
    // Two are left out because Debian 12 has the headers of Linux 6.1, which do not define them.
    const formats = [...PIXEL_LAYOUTS].filter(([fourcc]) => !['Y12P', 'Y14P'].includes(fourcc));
    expectAgreement({
      ...layout('v4l2_pix_format', capture.PIX),
      ...layout('v4l2_pix_format_mplane', capture.PIX_MP),
      ...layout('v4l2_fmtdesc', capture.FORMAT_ENTRY),
      ...layout('v4l2_frmsizeenum', capture.FRAME_SIZE_ENTRY),
      ...layout('v4l2_streamparm', capture.STREAM_PARAMETERS),
      ...layout('v4l2_requestbuffers', capture.BUFFER_REQUEST),
      ...layout('v4l2_format', sized.format),
      ...layout('v4l2_buffer', sized.buffer),
      ...layout('v4l2_plane', sized.plane),
      ...macros({ ...capture, ...sized }),
      ...Object.fromEntries(
        formats.map(([fourcc, { name }]) => [`V4L2_PIX_FMT_${name}`, fourccCode(fourcc)]),
      ),
    });
  });

  test("sub-device structs and the sensors' bus codes equal those of the headers", () => {
    const codes = [...BUS_CODES].filter(([, name]) =>
      /^(S[RGB]{4}|[UVY]{4}|RGB888_1X24)/.test(name),
    );
    expectAgreement({
      ...layout('v4l2_subdev_format', subdev.PAD_FORMAT),
      ...layout('v4l2_subdev_selection', subdev.SELECTION),
      ...layout('v4l2_subdev_frame_interval', subdev.INTERVAL),
      ...layout('v4l2_subdev_mbus_code_enum', subdev.CODE_ENTRY),
      ...layout('v4l2_subdev_frame_size_enum', subdev.SIZE_ENTRY),
      ...layout('v4l2_subdev_capability', subdev.SUBDEV_CAPABILITY),
      ...macros(subdev),
      ...Object.fromEntries(codes.map(([code, name]) => [`MEDIA_BUS_FMT_${name}`, code])),
    });
  });

  test('I2C structs and numbers equal those of the headers', () => {
    const { message, transfer, smbus } = i2c.i2cAbi(bits / 8);
    expectAgreement({
      ...layout('i2c_msg', message),
      ...layout('i2c_rdwr_ioctl_data', transfer),
      ...layout('i2c_smbus_ioctl_data', smbus),
      ...macros(i2c),
    });
  });
});
