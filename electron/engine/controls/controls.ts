import {
  type Control,
  type ControlChange,
  type ControlList,
  requireSettable,
} from '@shared/model/control';
import type { Leftover } from '@shared/model/leftover';
import { powerProblem } from '@shared/model/power';
import { receiverOf } from '@shared/model/receivers/receivers';
import { ControlPort } from '../../hardware/v4l2/control-port';
import { hasBuffers } from '../../hardware/v4l2/node-format';
import { persistently } from '../../hardware/system/steps';
import type { Catalog } from '../devices/catalog';
import type { Target } from '../devices/target';
import { controlsLine } from '../guard/mend-lines';
import { type Undo, type UndoList } from '../guard/undo-list';
import type { Tracer } from '../trace/tracer';
import { controlNodeOf, type ControlNode } from './control-node';
import { canRestore, differsIn, restoreControls, type ControlAccess } from './restore-controls';

/** A temporary change to one control, with the means to undo it. */
export interface ControlTrial {
  /** Sets the control, and returns the value that the driver accepted. */
  set(value: bigint): bigint;
  undo: Undo;
}

export class Controls {
  /** Each chip's access to its V4L2 controls. Cached, since a remote lookup costs a round trip. */
  private readonly ports = new WeakMap<Target, ControlNode & { port: ControlPort }>();

  constructor(
    private readonly catalog: Pick<Catalog, 'target' | 'keepOpen' | 'system' | 'awaitsChoice'>,
    private readonly tracer: Tracer,
    private readonly undoList: UndoList,
  ) {}

  list(key: string, quietly = false): ControlList {
    const { port, isOfCard } = this.portOf(key);
    return { node: port.node, isOfCard, controls: this.tracer.inDriver(() => port.list(quietly)) };
  }

  /**
   * Lists the controls for other work, such as a snapshot, which must open no receiver for them.
   */
  listInPassing(key: string, quietly = false): ControlList {
    const { port, isOfCard } = this.portInPassing(key);
    return { node: port.node, isOfCard, controls: this.tracer.inDriver(() => port.list(quietly)) };
  }

  set(key: string, id: number, asked: bigint): ControlChange {
    const before = requireSettable(this.list(key, true), id);
    const isAsleep = (): boolean => !!powerProblem(this.catalog.target(key).powerNow());
    const sleptBefore = isAsleep();
    const accepted = this.tracer.inDriver(() => this.portOf(key).port.set(id, asked));
    const change = { before, asked, accepted, list: this.list(key, true) };
    const { nodeControls } = receiverOf(this.portOf(key).node);
    return nodeControls?.lostWhileOff.includes(before.name) && this.lacksStream(key)
      ? { ...change, wasAsleep: true, awaitsControl: nodeControls.override }
      : { ...change, wasAsleep: sleptBefore && isAsleep() };
  }

  /** Whether the chip's driver drops its controls while no stream runs, and none is running. */
  lacksStream(key: string): boolean {
    const { catalog } = this;
    const { node } = this.portOf(key);
    if (!receiverOf(node).nodeControls) return false;
    return !hasBuffers(catalog.system, catalog.keepOpen(node.path).get(node.path));
  }

  /** Begins a temporary change of `changed`. The undo restores all controls to those in `list`. */
  beginTrial(key: string, list: ControlList, changed: Control): ControlTrial {
    const { port } = this.portOf(key);
    // Setting one control can change others: a shorter frame clamps the exposure. So the changed
    // control is restored first.
    const earlier = [
      changed,
      ...list.controls.filter((each) => each !== changed && canRestore(each)),
    ];
    const moved = new Set([changed]);
    const { name: chipName } = this.catalog.target(key).chip;
    const leftover = (): Leftover => ({
      subject: `The ${changed.name} control of ${chipName}`,
      earlier: String(changed.value),
      mend: controlsLine(port.node, [...moved]),
    });
    const access: ControlAccess = {
      list: () => this.list(key, true).controls,
      set: (id, value) => {
        requireSettable(this.list(key, true), id);
        return this.tracer.inDriver(() => this.portOf(key).port.set(id, value));
      },
    };
    const undo = this.undoList.add({
      kind: 'controls',
      leftover: leftover(),
      undo: () => restoreControls(access, earlier, [changed]),
      cleanups: earlier.map((control) => {
        const steps = port.stepsToRestore(control);
        // Retry only the changed control. The driver may keep refusing the others, for example
        // while the chip streams.
        return control === changed ? persistently(steps) : { steps };
      }),
    });
    const set = (value: bigint): bigint => {
      const { accepted, list: now } = this.set(key, changed.id, value);
      const newlyMoved = earlier.filter(
        (each) => !moved.has(each) && differsIn(now.controls, each),
      );
      for (const control of newlyMoved) moved.add(control);
      if (newlyMoved.length > 0) undo.amend({ leftover: leftover() });
      return accepted;
    };
    return { set, undo };
  }

  /** The port of a chip's own controls, for work that must open no receiver for them. */
  portInPassing(key: string): ControlNode & { port: ControlPort } {
    return this.open(this.catalog.target(key), false);
  }

  private portOf(key: string): ControlNode & { port: ControlPort } {
    const target = this.catalog.target(key);
    const found = this.ports.get(target) ?? this.open(target, true);
    this.ports.set(target, found);
    return found;
  }

  private open(target: Target, isAsked: boolean): ControlNode & { port: ControlPort } {
    const { catalog } = this;
    const { node, isOfCard } = controlNodeOf(catalog, target, isAsked);
    const isUvc = target.supply.card.driver === 'uvcvideo';
    const port = new ControlPort(catalog.keepOpen(node.path), node.path, isUvc);
    return { port, node, isOfCard };
  }
}
