// The media controller ABI. Each table gives the byte offsets of a struct's members, under their C
// names. The pointer members of TOPOLOGY are 64 bits wide even in a 32-bit process.
import { mediaIoctl } from './ioctl';

export const TOPOLOGY = {
  sizeof: 72,
  num_entities: 8,
  ptr_entities: 16,
  num_interfaces: 24,
  ptr_interfaces: 32,
  num_pads: 40,
  ptr_pads: 48,
  num_links: 56,
  ptr_links: 64,
};
export const DEVICE_INFO = { sizeof: 256, driver: 0, model: 16, bus_info: 88 };
export const ENTITY = { sizeof: 96, id: 0, name: 4, function: 68 };
export const INTERFACE = { sizeof: 112, id: 0, 'devnode.major': 48, 'devnode.minor': 52 };
export const PAD = { sizeof: 32, id: 0, entity_id: 4, flags: 8 };
export const LINK = { sizeof: 40, source_id: 4, sink_id: 8, flags: 12 };

export const ENTITY_DESC = {
  sizeof: 256,
  id: 0,
  name: 4,
  type: 36,
  pads: 52,
  links: 54,
  'dev.major': 72,
};
export const PAD_DESC = { sizeof: 20, flags: 8 };
export const LINK_DESC = {
  sizeof: 52,
  'source.entity': 0,
  'source.index': 4,
  'sink.entity': 20,
  'sink.index': 24,
  flags: 40,
};

export const ENTITY_NAME_LENGTH = 64;
export const MEDIA_ENT_ID_FLAG_NEXT = 0x8000_0000;
export const MEDIA_LNK_FL_ENABLED = 0x1;
export const MEDIA_PAD_FL_SINK = 0x1;
export const MEDIA_PAD_FL_MUST_CONNECT = 0x4;
export const MEDIA_ENT_F_CAM_SENSOR = 0x20001;

export const MEDIA_IOC_DEVICE_INFO = mediaIoctl('both', 0x00, DEVICE_INFO.sizeof);
export const MEDIA_IOC_ENUM_ENTITIES = mediaIoctl('both', 0x01, ENTITY_DESC.sizeof);
export const MEDIA_IOC_SETUP_LINK = mediaIoctl('both', 0x03, LINK_DESC.sizeof);
export const MEDIA_IOC_G_TOPOLOGY = mediaIoctl('both', 0x04, TOPOLOGY.sizeof);

/** The number and struct layout of MEDIA_IOC_ENUM_LINKS. Both depend on the size of a pointer. */
export function linksEnumeration(pointer: 4 | 8): {
  request: number;
  layout: Record<'sizeof' | 'entity' | 'pads' | 'links', number>;
} {
  const layout = { sizeof: 3 * pointer + 16, entity: 0, pads: pointer, links: 2 * pointer };
  return { request: mediaIoctl('both', 0x02, layout.sizeof), layout };
}
