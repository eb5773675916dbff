// Formats a failure for the command line, where each suggested fix is shown as a flag.
// eslint-disable-next-line no-restricted-imports -- the one place where the command line may use it
import { describeFailure, type Failure, type Fix, type Remedy } from '@shared/base/failure';
import { printable } from '@shared/base/text';
import { shellWord } from '@shared/formats/code/shell';

/** The flag to suggest for each fix. `value` is the remedy's suggestion, quoted for the shell. */
const FLAGS: Record<Fix, (value?: string) => string | undefined> = {
  authorise: () => 'run the command with sudo, or use --sudo on a board',
  showReceiver: () => 'regscope receiver --stream',
  streamFirst: () => '--stream',
  keepPowered: () => '--keep-powered',
  describe: () => '--chip NAME, or --address-bits 8 or 16',
  giveChip: () => '--chip NAME',
  giveWidth: () => '--value-bits',
  giveAddress: (chip) => chip && `with --chip ${chip}`,
  giveBusAddress: () => 'regscope identify BUS:ADDR --chip NAME',
  giveAddressWidth: () => '--address-bits',
  givePageRegister: (address = 'ADDR') => `--page-register ${address}`,
  giveMap: () => '--map FILE',
  givePattern: (pattern = 'LINE') => `--pattern ${pattern}`,
  defineMacro: (name = 'NAME') => `--define ${name}`,
  chooseBusAddress: () => '--bus-address',
  chooseNode: (node = 'NODE') => `-d ${node}`,
  chooseTable: (name = 'NAME') => `--table ${name}`,
  chooseMap: () => '--table, with the command "map"',
  compareFinalValues: () => '--final',
  setUpFormats: (node = 'NODE') => `regscope pipeline --fix -d ${node}`,
  startStream: () => 'timing --measure reads during a stream',
  holdWithStream: () => '--keep-streaming',
  showControls: (node = 'NODE') => `regscope controls -d ${node}`,
  overrideFormat: (shift) => (shift === undefined ? '--compact or --stride' : `--shift ${shift}`),
  useDemo: () => '--demo',
};

/** Adds the remedy's flag to a text, in brackets and before the full stop that ends a line. */
export function withFlag(text: string, { fix, suggestion }: Remedy): string {
  const flag = fix && FLAGS[fix](suggestion && shellWord(printable(suggestion)));
  if (!flag) return text;
  if (text.includes('.\n')) return text.replace('.\n', () => ` (${flag}).\n`);
  return text.endsWith('.') ? `${text.slice(0, -1)} (${flag}).` : `${text} (${flag})`;
}

export function cureText(failure: Failure): string | undefined {
  return failure.cure && withFlag(failure.cure, failure);
}

export function failureText(failure: Failure): string {
  return withFlag(describeFailure(failure), failure);
}
