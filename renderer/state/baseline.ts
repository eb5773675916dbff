import type { RegisterBlock } from '@shared/model/register-block';
import { useFiles } from './open-files';
import type { Source } from './source';

// A baseline is a snapshot in the tree, so it can be browsed, compared and restored like any other.

export function baselinePath({ id }: Source): string {
  return `baseline of ${id}`;
}

export function useBaseline(
  source: Source,
): { name: string; registers: RegisterBlock } | undefined {
  const file = useFiles((state) => state.files.find(({ path }) => path === baselinePath(source)));
  return file && { name: file.name, registers: file.snapshot.chips[0]!.registers };
}
