import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { frameSpacing, plainFormat } from '@shared/analysis/picture/raw-file';
import { MAX_FRAME_BYTES, MAX_FRAME_SIDE, MAX_SHIFT } from '@shared/base/limits';
import { count } from '@shared/base/text';
import type { FrameFormat } from '@shared/model/picture/frame';
import {
  BAYER_ORDERS,
  hasSpareBits,
  PIXEL_LAYOUTS,
  rowBytes,
  type BayerOrder,
} from '@shared/model/picture/layouts';
import { useStream } from '../../state/stream';
import { Choice } from '../../ui/Choice';
import { framesIn, showRawFile } from './files';
import { forgetPicture } from './follow-stream';
import { useShown } from './shown-frame';
import { override, usePicture, type OpenRawFile } from './store';

const GUESSES = {
  name: undefined,
  content: undefined,
  size: 'The format is a guess from the file’s size and values.',
  nothing: 'The file’s size matches no common format. Enter its format above.',
};

interface NumberFieldProps {
  label: string;
  value?: number;
  placeholder?: number;
  range: [lowest: number, highest: number];
  /** Called with undefined for an empty field, which is allowed only if there is a placeholder. */
  onChange: (value: number | undefined) => void;
}

/**
 * A number input for the frame format. It applies on every keystroke, so that the user can see from
 * the picture when the number is right.
 */
function NumberField({
  label,
  value,
  placeholder,
  range: [min, max],
  onChange,
}: NumberFieldProps): ReactNode {
  const [wrong, setWrong] = useState<string>();
  function change(input: HTMLInputElement): void {
    const isEmpty = input.value === '';
    const isRight = input.validity.valid && (!isEmpty || placeholder !== undefined);
    setWrong(isRight ? undefined : input.value);
    if (isRight) onChange(isEmpty ? undefined : input.valueAsNumber);
  }
  return (
    <label>
      {label}
      <input
        type="number"
        className="small mono"
        min={min}
        max={max}
        aria-invalid={wrong !== undefined}
        placeholder={placeholder?.toString()}
        value={wrong ?? value ?? ''}
        onChange={({ target }) => change(target)}
        onBlur={() => setWrong(undefined)}
      />
      {wrong !== undefined && (
        <span className="field-error">
          {min} to {max}
        </span>
      )}
    </label>
  );
}

export function OverrideFields(): ReactNode {
  const { overrides, isBayer, file } = usePicture();
  const given = useStream(({ running }) => running?.format);
  const shownFormat = useShown.getState().shown?.frame.format;
  const format = file?.format ?? given ?? shownFormat;
  const layout = format && PIXEL_LAYOUTS.get(format.fourcc);
  const { order, shift, swapsBytes = false, isCompact = format?.isCompact ?? false } = overrides;
  return (
    <div className="format-fields" role="group" aria-label="Format overrides">
      <Choice
        label="Order"
        className="small"
        disabled={!isBayer}
        value={order ?? ''}
        options={[['', 'as given'], ...BAYER_ORDERS.map((each): [string, string] => [each, each])]}
        onChange={({ target }) =>
          override({ order: (target.value || undefined) as BayerOrder | undefined })
        }
      />
      <NumberField
        label="Shift"
        value={shift}
        placeholder={format?.shift ?? 0}
        range={[-MAX_SHIFT, MAX_SHIFT]}
        onChange={(value) => override({ shift: value })}
      />
      {!file && (
        <NumberField
          label="Stride"
          value={overrides.stride}
          placeholder={format?.stride ?? 0}
          range={[1, MAX_FRAME_BYTES]}
          onChange={(value) => override({ stride: value })}
        />
      )}
      <label className="check">
        <input
          type="checkbox"
          checked={swapsBytes}
          onChange={() => override({ swapsBytes: !swapsBytes })}
        />{' '}
        Swap bytes
      </label>
      {layout && hasSpareBits(layout) && (
        <label className="check" title="Raw pixels follow each other with no padding bits">
          <input
            type="checkbox"
            checked={isCompact}
            onChange={() => override({ isCompact: !isCompact })}
          />{' '}
          Compact
        </label>
      )}
    </div>
  );
}

export function FileFields({ file }: { file: OpenRawFile }): ReactNode {
  const { name, format, basis, index } = file;
  const { fourcc, width, height, stride } = format;
  const frames = framesIn(file);
  const spare = file.data.length - frames * (frameSpacing(format) ?? Infinity);
  const read = (as: FrameFormat): void => void showRawFile({ ...file, format: as, basis: 'name' });
  return (
    <>
      <div className="format-fields" role="group" aria-label="Format of the file">
        <strong className="file-name">{name}</strong>
        <button className="small plain" aria-label="Close the raw file" onClick={forgetPicture}>
          <X />
        </button>
        <Choice
          label="Format"
          className="small"
          value={fourcc}
          options={[...PIXEL_LAYOUTS].map(([code, layout]) => [code, layout.name])}
          onChange={({ target }) => read(plainFormat(target.value, width, height))}
        />
        {PIXEL_LAYOUTS.get(fourcc)!.kind !== 'jpeg' && (
          <>
            <NumberField
              label="Width"
              value={width}
              range={[2, MAX_FRAME_SIDE]}
              onChange={(value) => read(plainFormat(fourcc, value!, height))}
            />
            <NumberField
              label="Height"
              value={height}
              range={[2, MAX_FRAME_SIDE]}
              onChange={(value) => read({ ...format, height: value! })}
            />
            <NumberField
              label="Stride"
              value={stride}
              range={[1, MAX_FRAME_BYTES]}
              onChange={(value) => read({ ...format, stride: value! })}
            />
          </>
        )}
        {frames > 1 && (
          <NumberField
            label={`Frame (1 to ${frames})`}
            value={index + 1}
            range={[1, frames]}
            onChange={(value) => void showRawFile({ ...file, index: value! - 1 })}
          />
        )}
      </div>
      {spare > 0 && basis === 'name' && stride >= rowBytes(PIXEL_LAYOUTS.get(fourcc)!, width) && (
        <p className="caution">After the last frame, the file has {count(spare, 'more byte')}.</p>
      )}
      {GUESSES[basis] && <p className="caution">{GUESSES[basis]}</p>}
    </>
  );
}
