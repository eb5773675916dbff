/** media-ctl's names for the colour spaces that it spells differently from videodev2.h. */
const MEDIA_CTL_NAMES = [
  ['470_system_m', '470m'],
  ['470_system_bg', '470bg'],
  ['dci_p3', 'dcip3'],
] as const;

export function colorspaceForMediaCtl(name: string): string {
  return MEDIA_CTL_NAMES.find(([own]) => own === name)?.[1] ?? name;
}

export function colorspaceFromMediaCtl(name: string): string {
  return MEDIA_CTL_NAMES.find(([, printed]) => printed === name)?.[0] ?? name;
}
