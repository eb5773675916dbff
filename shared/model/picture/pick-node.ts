import type { CaptureNode } from './frame';

/** Returns the nodes that have a sensor linked to them, else those that surely capture, else all. */
export function likeliestNodes(nodes: readonly CaptureNode[]): CaptureNode[] {
  const fed = nodes.filter(({ hasSensor }) => hasSensor);
  const sure = nodes.filter(({ mayNotCapture }) => !mayNotCapture);
  return [fed, sure].find(({ length }) => length > 0) ?? [...nodes];
}

export function nodesOfChip(nodes: readonly CaptureNode[], chipKey: string): CaptureNode[] {
  return nodes.filter(({ chips }) => chips.includes(chipKey));
}
