// What the build puts in dist/ for boards, and the link later sends to them.

export const BOARDS_FOLDER = 'boards';
export const INSTALLER = `${BOARDS_FOLDER}/installer`;

/** As Node names them. Each has a folder with koffi's package of binaries for it. */
export const BOARD_PLATFORMS = ['linux-x64', 'linux-arm64', 'linux-arm'];

/** The folder with koffi's JavaScript, which is the same for all. */
export const KOFFI_FOLDER = 'koffi';

export function binaryPackage(platform: string): string {
  return `@koromix/koffi-${platform}`;
}
