import type { MapPreview } from '@shared/contract/window';
import { notify } from '../../platform/notices';
import { createStore } from '../../platform/store';
import { currentSource } from '../../state/current-source';

/** The register map that the preview dialog shows, until the user accepts or cancels it. */
export const useMapPreview = createStore<{ preview?: MapPreview }>({});

export function receiveMapPreview(preview: MapPreview): void {
  if (currentSource()) useMapPreview.setState({ preview });
  else
    notify(
      `${preview.name} is a register map. Pick the chip or file that it is for, then open it again.`,
      'warning',
      { holds: () => !useMapPreview.getState().preview, lasting: true },
    );
}
