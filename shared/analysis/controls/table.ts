import { formatTable } from '../../base/plain-text';
import { describeControlValue, type Control } from '../../model/control';

function controlRow(control: Control): string[] {
  const { name, type, value, error, minimum, maximum, step, initial, flags, menu } = control;
  const shown =
    value === undefined ? (error ? `failed (${error})` : '') : describeControlValue(control, value);
  const hasRange = type !== 'button' && type !== 'other';
  const range = `${minimum} to ${maximum}${step > 1n ? ` by ${step}` : ''}`;
  const entries = menu?.map((item) => `${item.value}: ${item.label}`).join('; ') ?? '';
  return [
    name,
    shown,
    hasRange ? range : type,
    hasRange ? String(initial) : '',
    flags.join(', '),
    entries,
  ];
}

export function controlsTable(controls: Control[]): string {
  const headings = ['NAME', 'VALUE', 'RANGE', 'DEFAULT', 'FLAGS', 'MENU'];
  return formatTable([headings, ...controls.map(controlRow)]);
}
