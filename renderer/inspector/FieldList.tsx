import type { ReactNode } from 'react';
import { extractBits, formatBits, widthOf } from '@shared/bits';
import { meaningOf, namedValue, write1ClearsMask } from '@shared/maps/lookup';
import type { Field, MapRegister } from '@shared/maps/map';
import type { Source } from '../registers/source';
import { PinButton } from '../watch/PinButton';
import { editValue } from '../writes/write-register';
import { NumberStepper } from './NumberStepper';

interface ControlProps {
  field: Field;
  value?: bigint;
  clearsOn1: boolean;
  write: (value: bigint) => Promise<void>;
}

function FieldControl({ field, value, clearsOn1, write }: ControlProps): ReactNode {
  const { name, values } = field;
  if (clearsOn1) {
    return (
      <span className="actions">
        <span className="mono">{value?.toString() ?? '–'}</span>
        <button
          type="button"
          className="small"
          aria-label={`Clear ${name}`}
          onClick={() => void write(2n ** BigInt(widthOf(field)) - 1n)}
        >
          Clear
        </button>
      </span>
    );
  }
  if (values?.length) {
    return (
      <select
        aria-label={name}
        value={value?.toString() ?? ''}
        onChange={(event) => void write(BigInt(event.target.value))}
      >
        {(value === undefined || meaningOf(field, value) === undefined) && (
          <option value={value?.toString() ?? ''} disabled>
            {value?.toString() ?? '–'}
          </option>
        )}
        {values.map((each) => (
          <option key={each.name} value={each.value.toString()}>
            {each.value.toString()}: {each.name}
          </option>
        ))}
      </select>
    );
  }
  // A checkbox cannot say "unknown".
  if (widthOf(field) === 1 && value !== undefined) {
    return (
      <input
        type="checkbox"
        aria-label={name}
        checked={value === 1n}
        onChange={() => void write(value ^ 1n)}
      />
    );
  }
  return <NumberStepper label={name} value={value} width={widthOf(field)} onCommit={write} />;
}

/** Each control writes at once, through a fresh read of the register. */
export function FieldList({
  source,
  register,
  value,
}: {
  source: Source;
  register: MapRegister;
  value?: bigint;
}): ReactNode {
  return (
    <ul className="fields" aria-label="Fields">
      {register.fields.map((field) => {
        const named = namedValue(register, field);
        return (
          <li key={field.name} title={field.description}>
            <span className="mono">
              {field.name} <span className="muted">{formatBits(field)}</span>
            </span>
            <FieldControl
              field={field}
              value={value === undefined ? undefined : extractBits(value, field)}
              clearsOn1={extractBits(write1ClearsMask(register), field) !== 0n}
              write={(next) => editValue(source, named, next)}
            />
            <PinButton chip={source.chip} named={named} />
          </li>
        );
      })}
    </ul>
  );
}
