import type { CaptureNode } from './frame';

/** Those that a sensor is linked to, if there are any. */
export function likeliestNodes(nodes: readonly CaptureNode[]): CaptureNode[] {
  const fed = nodes.filter(({ hasSensor }) => hasSensor);
  return fed.length > 0 ? fed : [...nodes];
}

export function nodesOfChip(nodes: readonly CaptureNode[], chipKey: string): CaptureNode[] {
  return nodes.filter(({ chips }) => chips.includes(chipKey));
}
