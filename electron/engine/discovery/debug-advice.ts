// Decides whether a kernel with CONFIG_VIDEO_ADV_DEBUG would give access to a card's registers.
import type { Failure } from '@shared/base/failure';
import { receiverOf } from '@shared/model/receivers/receivers';
import type { FoundCard } from './found-card';
import { NO_ADV_DEBUG } from '../../hardware/system/explain';

export const UVC_CAMERA: Failure = {
  cause: 'A UVC camera keeps its sensor behind its own firmware, so it has no registers to reach',
  cure: 'Its settings are controls, which Regscope can list and set.',
  fix: 'showControls',
  refused: true,
};

const V4L2_CAP_VIDEO_M2M_ANY = 0xc000;

export function isUvc({ driver }: Pick<FoundCard, 'driver'>): boolean {
  return driver === 'uvcvideo';
}

export function hasNoCallbacks({ nodes: [node], driver, deviceCaps }: FoundCard): boolean {
  const isKnown = [node, { driver }].some((each) => each && receiverOf(each).hasNoCallbacks);
  return isKnown || (deviceCaps & V4L2_CAP_VIDEO_M2M_ANY) !== 0;
}

/** Why the card does not list its chips, if the user can do something about it. */
export function actionableFailure(card: FoundCard): Failure | undefined {
  if (card.failure !== NO_ADV_DEBUG) return card.failure;
  if (isUvc(card)) return UVC_CAMERA;
  return hasNoCallbacks(card) ? undefined : NO_ADV_DEBUG;
}
