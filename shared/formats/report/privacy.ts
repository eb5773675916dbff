// Takes the names of hosts and users out of a report's text.

/** Each match is a user's name: in a folder, in an audit record, or in a mount option. */
const USER = /(?<=\/home\/|(?:^|[\s"=]|\/run)\/media\/|\b(?:acct|username)="?)[^/\s",]+/gm;
/** The names that the kernel prints when it configures the network itself, as for an NFS root. */
const NETWORK_NAME = /(?<=\b(?:host|domain|nis-domain)=)[^\s,]+/g;
/** The kernel's first line names who built it, and where. */
const BUILDER = /(Linux version \S+ )\([^)]*\)/;

/**
 * `hostName` is replaced only where the text calls it a host's name. A board is often named after
 * its SoC or its sensor, and those names must stay as they are.
 */
export function withoutNames(text: string, hostName?: string): string {
  const plain = text
    .replace(USER, 'USER')
    .replace(NETWORK_NAME, 'HOST')
    .replace(BUILDER, '$1(USER@HOST)');
  if (!hostName) return plain;
  const name = hostName.replace(/\W/g, '\\$&');
  return plain
    .replace(new RegExp(String.raw`[\w.-]+(?=@${name}(?![\w-]))`, 'gi'), 'USER')
    .replace(new RegExp(String.raw`(?<=@|hostname\b.{0,12}[ <=])${name}(?![\w-])`, 'gi'), 'HOST');
}
