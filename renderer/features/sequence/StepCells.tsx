import type { ReactNode } from 'react';
import { attempt } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { grouped } from '@shared/base/text';
import { decodeWrite } from '@shared/model/map/decode';
import { namedValue, type NamedValue } from '@shared/model/map/lookup';
import type { MapRegister } from '@shared/model/map/map';
import type { Step, ValueStep } from '@shared/model/sequence-step';
import type { ValueRef } from '@shared/model/value-placement';
import { addressText } from '../../state/address-text';
import { placementIn } from '../../state/named-values';
import type { Source } from '../../state/source';
import { Words } from '../../ui/Words';

export function refOfStep({ address, size, spread }: ValueStep): ValueRef {
  return spread ? { address, size, byteOrder: spread } : { address };
}

function decodeStep(source: Source, step: ValueStep): ReturnType<typeof decodeWrite> {
  const write = { ...step, ref: refOfStep(step) };
  const decoded = attempt(() => decodeWrite(source.map, (ref) => placementIn(source, ref), write));
  return decoded.ok ? decoded.value : { name: '', meaning: '' };
}

/**
 * What a step writes to: the register map's named value if the step covers exactly one, or else an
 * unnamed value that is labelled with the step's address.
 */
export function valueOfStep(source: Source, step: ValueStep): NamedValue {
  const { register, name } = decodeStep(source, step);
  const named = register && namedValue(register);
  return named?.label === name
    ? named
    : { label: addressText(source, step.address), ref: refOfStep(step) };
}

function remarksOn(step: ValueStep, register: MapRegister | undefined): string[] {
  return [
    step.pauseMs !== undefined && `After a pause of ${grouped(step.pauseMs)} ms.`,
    step.mask !== undefined && `Only the bits ${hex(step.mask, step.size)}.`,
    register?.access === 'read-only' && 'Read-only, says the map.',
  ].filter((remark) => typeof remark === 'string');
}

interface StepCellsProps {
  /** The chip or file whose map supplies the register names. */
  source: Source;
  step: Step;
  number: number;
  /** The name of the step's chip. Set only if the sequence writes to several chips. */
  chip?: string;
  /** An extra cell to show after the value. */
  beside?: ReactNode;
}

/** One step in five columns: number, address, name, value and meaning. */
export function StepCells({ source, step, number, chip, beside }: StepCellsProps): ReactNode {
  const numberCell = (
    <span role="rowheader" className="mono muted step-number">
      {number}
    </span>
  );
  if (step.kind !== 'value') {
    return (
      <>
        {numberCell}
        <span role="gridcell" className="pause">
          {step.kind === 'delay'
            ? `Wait ${step.ms} ms`
            : `${addressText(source, step.address)} has no value`}
        </span>
      </>
    );
  }
  const { name, meaning, register } = decodeStep(source, step);
  const remarks = remarksOn(step, register).join(' ');
  const description = register?.note ?? register?.description;
  return (
    <>
      {numberCell}
      {chip !== undefined && (
        <span role="gridcell" className="mono" title={chip}>
          {chip}
        </span>
      )}
      <span
        role="gridcell"
        className="mono muted"
        data-continues={step.continues || undefined}
        title={step.continues ? 'In one message with the step above' : undefined}
      >
        {addressText(source, step.address)}
      </span>
      <span role="gridcell" className="mono" title={register?.name}>
        {name}
      </span>
      <span role="gridcell" className="mono">
        {hex(step.value, step.size)}
      </span>
      {beside}
      <span role="gridcell" title={[remarks, meaning, description].filter(Boolean).join('\n')}>
        <Words>
          {remarks && <em className="remark">{remarks} </em>}
          {meaning}
          {description && (
            <span className="muted">
              {meaning && ' · '}
              {description}
            </span>
          )}
        </Words>
      </span>
    </>
  );
}
