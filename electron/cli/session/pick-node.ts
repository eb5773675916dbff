import { FailureError, refusal } from '@shared/base/failure';
import { printable, quote } from '@shared/base/text';
import type { Chip } from '@shared/model/chip';
import { videoNodesOf } from '@shared/model/inventory';
import { likeliestNodes, nodesOfChip } from '@shared/model/picture/pick-node';
import type { Session } from './session';

/** Returns the capture node that `-d` names, or else the only likely capture node. */
export async function pickNode({ engine, options }: Session): Promise<string> {
  const { device } = options;
  const { cards } = await engine.call('scan', { device, opens: 'none' });
  if (device !== undefined) {
    // Use the kernel's name for the node, even if the user gave a symbolic link.
    const [node] = cards.flatMap((card) => videoNodesOf(card) ?? []);
    if (node === undefined) throw refusal(`${quote(device)} is not a video node`);
    return node;
  }
  const nodes = likeliestNodes(await engine.call('listCaptureNodes', {}));
  if (nodes.length === 1) return nodes[0]!.node;
  if (nodes.length === 0)
    throw new FailureError({
      cause: 'No node can capture video',
      cure: 'The doctor command says what the kernel has found.',
    });
  const choices = nodes.map(({ node, name }) => `\n  -d ${node}    ${printable(name)}`);
  throw refusal('Several nodes can capture video', `Pick one:${choices.join('')}`);
}

/** Returns the capture nodes that a chip's frames reach. With `-d`, only that node counts. */
export async function nodesFedBy({ engine }: Session, chip: Chip): Promise<string[]> {
  const nodes = nodesOfChip(await engine.call('listCaptureNodes', {}), chip.key);
  if (nodes.length === 0) throw refusal(`No capture node is linked to ${chip.name}`);
  return nodes.map(({ node }) => node);
}
