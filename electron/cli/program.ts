import { Command } from 'commander';
import { version } from '../../package.json';
import type { CommandContext, DefineCommand } from './commands/command';
import { addSharedOptions, type SharedOptions } from './input/options';
import { useChipFolder, useChipOption } from './input/own-chips';
import { withSession } from './session/session';
import { writeError } from './terminal/standard-error';
import { writeOutput } from './terminal/standard-output';

const HELP = `
CHIP is a name or its first word (ov7670), bridgeN or subdevN, or BUS:ADDR.
Numbers are 0x hex, 0b binary or decimal. A register on a page is PAGE:ADDR, as in 2:0x44.

Examples:
  regscope --demo                           open the window on the demo board
  sudo regscope chips
  sudo regscope read ov7670 0x0a 0x10-0x1f
  sudo regscope write ov7670 0x12=0x80
  sudo regscope write imx219 EXPOSURE=1000 --keep-powered
  sudo regscope identify 4:0x36 --chip ov2740
  regscope learn imx585.c
  sudo regscope watch tvp5150 0x88 --rate 100 --count 1000 >lock.csv
  sudo regscope trace imx219 -- v4l2-ctl --stream-mmap --stream-count 1
  sudo regscope controls imx219 --explain exposure
  sudo regscope pipeline -d 0 --fix --size 1920x1080
  sudo regscope capture -d 0 -o frame.png
  sudo regscope receiver --stream --status
  sudo regscope sweep imx219 exposure 100-1600 >response.csv
  sudo regscope timing imx219 --measure
  sudo regscope check imx219 --stream
  sudo regscope dump -d 0 bridge0 0x0-0xfc -o good.json
  sudo regscope diff good.json bridge0 -d 0 --hide-noisy
  sudo regscope bisect imx219 good.json --judge frames
  sudo regscope apply ov5647 ov5647.c --table ov5647_640x480_10bpp --dry-run
  i2cdump -y 1 0x21 | regscope convert - --to c
  regscope --ssh root@board doctor
  dmesg | regscope doctor -
  sudo regscope report -o report.zip
  regscope --connect 'adb shell -T' chips

Exit status: 0 done, 1 the hardware or the system failed, 2 the request was refused.`;

/** A lazy loader for each command, in the order in which the help lists them. */
const COMMANDS: Record<string, () => Promise<{ define: DefineCommand }>> = {
  chips: () => import('./commands/chips'),
  read: () => import('./commands/read'),
  identify: () => import('./commands/identify'),
  write: () => import('./commands/write'),
  dump: () => import('./commands/dump'),
  watch: () => import('./commands/watch'),
  trace: () => import('./commands/trace'),
  controls: () => import('./commands/controls'),
  capture: () => import('./commands/capture'),
  sweep: () => import('./commands/sweep'),
  pipeline: () => import('./commands/pipeline'),
  receiver: () => import('./commands/receiver'),
  timing: () => import('./commands/timing'),
  check: () => import('./commands/check'),
  learn: () => import('./commands/learn'),
  map: () => import('./commands/map'),
  library: () => import('./commands/library'),
  convert: () => import('./commands/convert'),
  diff: () => import('./commands/diff'),
  apply: () => import('./commands/apply'),
  bisect: () => import('./commands/bisect'),
  overlay: () => import('./commands/overlay'),
  doctor: () => import('./commands/doctor'),
  report: () => import('./commands/report'),
};

/**
 * Returns the names of the commands to load. Loading a command takes longer than running most
 * commands, so all of them are loaded only for the help.
 */
function commandsNeededFor(args: string[]): string[] {
  const flags = args.filter((word) => word.startsWith('-'));
  const wantsHelp = flags.some((flag) => flag === '--help' || /^-[a-z]*h/i.test(flag));
  return Object.keys(COMMANDS).filter((name) => wantsHelp || args.includes(name));
}

export async function runProgram(args: string[], finish: (status: number) => void): Promise<void> {
  const program = new Command('regscope');
  const shared = (): SharedOptions => program.opts<SharedOptions>();
  const run: CommandContext['run'] = async (work, opens) =>
    finish(await withSession(shared(), work, opens));

  program
    .description('Inspect and edit the registers of V4L2 chips. With no command, opens the window.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: writeOutput, writeErr: writeError })
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', HELP)
    .argument(
      '[file...]',
      'snapshots, dumps or sequences to open in the window; - is standard input',
    )
    .action(async (files: string[]) => {
      const { showWindow } = await import('./window');
      finish(await showWindow(files, shared(), Object.keys(COMMANDS)));
    });
  addSharedOptions(program);
  const needed = commandsNeededFor(args);
  if (needed.length > 0) await useChipFolder();
  program.hook('preAction', () => useChipOption(shared()));
  for (const name of needed) {
    const { define } = await COMMANDS[name]!();
    define(program.command(name), { shared, finish, run });
  }
  await program.parseAsync(args, { from: 'user' });
}
