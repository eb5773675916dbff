// Takes the names of hosts and users out of a report's text.

const HOME_FOLDER = /(\/home\/)[^/\s]+/g;
/** The kernel's first line names who built it, and where. */
const BUILDER = /(Linux version \S+ )\([^)]*\)/;

/**
 * `hostName` is replaced only where the text calls it a host's name. A board is often named after
 * its SoC or its sensor, and those names must stay as they are.
 */
export function withoutNames(text: string, hostName?: string): string {
  const plain = text.replace(HOME_FOLDER, '$1USER').replace(BUILDER, '$1(USER@HOST)');
  if (!hostName) return plain;
  const name = hostName.replace(/\W/g, '\\$&');
  return plain.replace(
    new RegExp(String.raw`(?<=@|hostname\b.{0,12}[ <=])${name}(?![\w-])`, 'gi'),
    'HOST',
  );
}
