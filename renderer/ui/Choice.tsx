import type { ComponentProps, ReactNode } from 'react';

type ChoiceProps = {
  label: string;
  options: [value: string | number, text: string][];
} & ComponentProps<'select'>;

export function Choice({ label, options, ...props }: ChoiceProps): ReactNode {
  return (
    <label>
      {label}
      <select {...props}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
