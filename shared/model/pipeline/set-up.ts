// Types for setting the formats along a media pipeline.
import { refusal, type Failure } from '../../base/failure';
import { quote } from '../../base/text';
import type { PadFormat, PadSetting, Pipeline, PipelineLink } from './schema';

export interface FrameSize {
  width: number;
  height: number;
}

/** One entry of a driver's list of frame sizes. For a fixed size, `least` equals `most`. */
export interface SizeRange {
  least: FrameSize;
  most: FrameSize;
}

/** What the user has chosen. Anything unset stays as it is, unless a link then disagrees. */
export interface FormatWish {
  /** The media bus code that the sensor sends. */
  code?: string;
  /** The sensor's frame size, or the video node's if the pipeline has no sensor to set. */
  size?: FrameSize;
  /** The video node's pixel format. */
  fourcc?: string;
}

/** What the drivers list for each part of a `FormatWish`. A list is empty if they do not say. */
export interface FormatChoices {
  /** The entity whose size is chosen. */
  source: string;
  codes: string[];
  sizes: SizeRange[];
  fourccs: string[];
}

export interface FormatChange extends PadSetting {
  before: PadFormat;
  /** The format that the driver chose, which may differ from the one asked for. */
  accepted: PadFormat;
}

/** What to set in a pipeline: links, each with the state to give it, and then formats, in order. */
export interface PipelineSettings {
  links: PipelineLink[];
  settings: PadSetting[];
}

export interface FormatPlan {
  /** The links to switch before the formats are set, each with its new state. */
  links: PipelineLink[];
  choices: FormatChoices;
  /** The wish, completed with what the drivers would choose. */
  chosen: FormatWish;
  /** The formats to set, in order. Each `accepted` is the driver's answer to a trial. */
  changes: FormatChange[];
  /** The pipeline as it should be after the changes. */
  predicted: Pipeline;
  /** What brings back the present state, however many of the changes have been made. */
  undo: PipelineSettings;
}

export interface FormatOutcome {
  /** The media links that were enabled or disabled. */
  links: PipelineLink[];
  /** The formats that were set. */
  changes: FormatChange[];
  /** Why the set-up stopped early. No later step was tried. */
  failure?: Failure;
  /** What brings back the earlier links, formats, crops and compose rectangles. */
  undo: PipelineSettings;
  pipeline: Pipeline;
}

export function describeSize({ width, height }: FrameSize): string {
  return `${width}x${height}`;
}

export function describeSizeRange({ least, most }: SizeRange): string {
  return [...new Set([least, most].map(describeSize))].join(' to ');
}

export function parseSize(text: string): FrameSize {
  const [, width, height] = /^([1-9]\d{0,4})\s*x\s*([1-9]\d{0,4})$/i.exec(text.trim()) ?? [];
  if (height === undefined)
    throw refusal(`${quote(text)} is not a frame size`, 'Write it like 640x480.');
  return { width: Number(width), height: Number(height) };
}
