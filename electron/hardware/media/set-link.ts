import { describeLink } from '@shared/analysis/pipeline/describe';
import { FailureError, refusal } from '@shared/base/failure';
import type { PipelineLink } from '@shared/model/pipeline/schema';
import { structWith } from '../abi/ioctl';
import { LINK_DESC, MEDIA_IOC_SETUP_LINK, MEDIA_LNK_FL_ENABLED } from '../abi/media';
import type { Descriptors } from '../system/descriptors';
import { Errno, errnoName } from '../system/errno';
import type { MediaDevice } from './entity';

/** Enables or disables a link of a media device, as `link.isEnabled` says. */
export function setLink(descriptors: Descriptors, device: MediaDevice, link: PipelineLink): void {
  const idOf = ({ entity }: PipelineLink['from']): number => {
    const found = device.entities.find(({ name }) => name === entity);
    if (!found) throw refusal(`${device.node} no longer has ${entity}`);
    return found.id;
  };
  const struct = structWith(LINK_DESC.sizeof, {
    [LINK_DESC['source.entity']]: idOf(link.from),
    [LINK_DESC['source.index']]: link.from.pad,
    [LINK_DESC['sink.entity']]: idOf(link.to),
    [LINK_DESC['sink.index']]: link.to.pad,
    [LINK_DESC.flags]: link.isEnabled ? MEDIA_LNK_FL_ENABLED : 0,
  });
  const errno = -descriptors.visit(device.node, (descriptor) =>
    descriptors.system.ioctl(descriptor, MEDIA_IOC_SETUP_LINK, struct, { isSlow: true }),
  );
  if (errno <= 0) return;
  throw new FailureError({
    cause: `The link ${describeLink(link)} could not be switched ${link.isEnabled ? 'on' : 'off'}`,
    errno: errnoName(errno),
    cure:
      errno === Errno.EBUSY
        ? 'A program is streaming through it, or another link to that pad is on.'
        : 'See dmesg for why.',
    outcomeUnknown: errno === Errno.ETIMEDOUT || undefined,
  });
}
