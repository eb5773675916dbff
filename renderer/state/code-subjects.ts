import { create } from 'zustand';
import type { ExportTarget } from '@shared/formats/code/target';
import { busAddressInName } from '@shared/model/bus-address';
import type { StepList } from '@shared/model/sequence-step';

/** Something that can be turned into code. */
export interface CodeSubject {
  title: string;
  list: StepList;
  target: ExportTarget;
}

export const useCode = create<{ subjects?: CodeSubject[] }>(() => ({}));

export function showAsCode(subjects: CodeSubject[]): void {
  useCode.setState({ subjects });
}

export function targetOfName(name: string): ExportTarget {
  const place = busAddressInName(name);
  return place ? { bus: place.bus, busAddress: place.address } : {};
}
