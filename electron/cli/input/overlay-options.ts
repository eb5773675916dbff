import { Option, type Command } from 'commander';
import { refusal } from '@shared/base/failure';
import { parseFlagNames } from '@shared/model/overlay/bits';
import { fourccCode } from '@shared/model/overlay/pixel-formats';
import { integerOption, optionParser } from './options';

function numbersIn(text: string, pattern: RegExp, example: string): number[] {
  const match = pattern.exec(text);
  if (!match) throw refusal(`Write it as ${example}`);
  return match.slice(1).map(Number);
}

function parsePosition(text: string): object {
  const [left, top] = numbersIn(text, /^(-?\d{1,9}),(-?\d{1,9})$/, '16,-8');
  return { left, top };
}

function parseSize(text: string): object {
  const [width, height] = numbersIn(text, /^(\d{1,9})x(\d{1,9})$/, '640x480');
  return { width, height };
}

function parseFormat(text: string): object {
  const [size = '', pixelFormat] = text.split(':');
  if (pixelFormat !== undefined) fourccCode(pixelFormat);
  return { ...parseSize(size), pixelFormat };
}

function addFlags(text: string, earlier = 0): number {
  return earlier | optionParser(parseFlagNames)(text);
}

export function addOverlayOptions(command: Command): Command {
  return command
    .option('--set <flags>', 'flags to set, such as CHROMAKEY,GLOBAL_ALPHA', addFlags)
    .option('--clear <flags>', 'flags to clear', addFlags)
    .option(
      '--chromakey <n>',
      "the key, in the framebuffer's pixel format",
      integerOption(0, 2 ** 32 - 1),
    )
    .option('--alpha <n>', 'global alpha, 0 to 255', integerOption(0, 255))
    .option('--position <left,top>', 'where the window is', optionParser(parsePosition))
    .option('--size <WxH>', 'how large the window is', optionParser(parseSize))
    .option(
      '--format <WxH[:FOURCC]>',
      'the framebuffer of a capture overlay',
      optionParser(parseFormat),
    )
    .addOption(new Option('--on', 'switch the overlay on').conflicts('off'))
    .option('--off', 'switch it off');
}
