import type { Failure } from '@shared/base/failure';
import type { Quirk } from '@shared/chips/entry/quirks';
import type { Power } from '@shared/model/chip';
import { powerProblem } from '@shared/model/power';
import { Errno, errnoName } from './errno';

/** Explains why a chip did not answer, which depends on its power state at that moment. */
export type ExplainSilence = (errno: number) => Failure;

export function needsRoot(cause: string, errno: string): Failure {
  return {
    cause,
    errno,
    cure: 'Authorise Regscope to run as root.',
    fix: 'authorise',
  };
}

export const NO_SYS_ADMIN = needsRoot(
  'Register access needs CAP_SYS_ADMIN outside any user namespace, even for reading',
  'EPERM',
);

export const NO_ADV_DEBUG: Failure = {
  cause: 'This kernel was built without CONFIG_VIDEO_ADV_DEBUG',
  errno: 'ENOTTY',
  cure: 'Chips on I2C can be reached without it. For others, rebuild with CONFIG_VIDEO_ADV_DEBUG=y.',
};

export const DEVICE_GONE: Failure = {
  cause: 'The device is gone',
  errno: 'ENODEV',
  cure: 'Plug it in or bind its driver again.',
  unanswered: true,
};

export const VALUE_UNTOUCHED: Failure = {
  cause: 'The driver reported success but gave no value',
  errno: 'ENODATA',
  cure: 'The page may not exist, or the chip may be idle: start streaming and read again.',
};

/** The kernel refuses an unsupported I2C transfer with EOPNOTSUPP before it touches the bus. */
export const CANNOT_TRANSFER: Failure = {
  cause: 'The I2C adapter cannot make this kind of transfer',
  errno: 'EOPNOTSUPP',
  cure: 'Use narrower registers, or the V4L2 route.',
};

export const NOT_OPENED: Failure = {
  cause: "The chip's device node was not opened, so its driver was not queried",
  cure: "Choose the chip's card to open it.",
  fix: 'chooseNode',
};

export function noCallback(kind: 'bridge' | 'subdev', access: 'read' | 'write'): Failure {
  const prefix = kind === 'bridge' ? 'vidioc_' : '';
  const callback = `${prefix}${access === 'read' ? 'g' : 's'}_register`;
  return {
    cause: `The driver has no callback to ${access} registers`,
    errno: kind === 'bridge' ? 'EINVAL' : 'ENOTTY',
    cure: `Add ${callback} to the driver.`,
  };
}

export function explainOpen(path: string, errno: number): Failure {
  const name = errnoName(errno);
  switch (errno) {
    case Errno.EACCES:
    case Errno.EPERM:
      return needsRoot(`No permission to open ${path}`, name);
    case Errno.ENOENT:
    case Errno.ENODEV:
    case Errno.ENXIO:
      return { ...DEVICE_GONE, cause: `${path} is gone`, errno: name };
    case Errno.EBUSY:
      return {
        cause: `${path} is in use`,
        errno: name,
        cure: `Close the program that holds it; "fuser -v ${path}" names it.`,
      };
    default:
      return { cause: `${path} could not be opened`, errno: name, cure: 'See dmesg for why.' };
  }
}

const BUS_ERROR: Failure = {
  cause: 'Bus error: the chip did not answer',
  cure: 'Check its power, clock, reset line and wiring. Many are off until streaming starts.',
};

const OFF_WITHOUT: Record<NonNullable<Power['by']>, Failure> = {
  node: {
    cause: 'The chip did not answer. On this board it has power only while its video node is open',
    cure: 'Start streaming, or keep the chip powered.',
    fix: 'keepPowered',
  },
  stream: {
    cause: 'The chip did not answer. On this board it has power only while it streams',
    cure: 'Hold it on with a stream.',
    fix: 'holdWithStream',
  },
};

export function explainNoAnswer(errno: number, power: Power | undefined): Failure {
  const isHeldOn = power?.kept === true || power?.status === 'active';
  const mayBeOff = power?.by && !isHeldOn ? OFF_WITHOUT[power.by] : undefined;
  const failure = powerProblem(power)?.failure ?? mayBeOff ?? BUS_ERROR;
  return { ...failure, errno: errnoName(errno), unanswered: true };
}

function isBusy(errno: number): boolean {
  return errno === Errno.EBUSY || errno === Errno.EAGAIN || errno === Errno.EINTR;
}

function busy(errno: number): Failure {
  const cause = 'The chip or its bus is busy';
  return { cause, errno: errnoName(errno), cure: 'Try again.', unanswered: true };
}

export function explainI2c(errno: number, explainSilence: ExplainSilence): Failure {
  if (errno === Errno.ENODEV) return DEVICE_GONE;
  if (errno === Errno.EOPNOTSUPP) return CANNOT_TRANSFER;
  return isBusy(errno) ? busy(errno) : explainSilence(errno);
}

/** Explains a failed VIDIOC_DBG_G_REGISTER or VIDIOC_DBG_S_REGISTER. */
export function explainAccess(
  errno: number,
  access: 'read' | 'write',
  kind: 'bridge' | 'subdev',
  quirks: readonly Quirk[],
  explainSilence: ExplainSilence,
): Failure {
  const name = errnoName(errno);
  if (errno === Errno.EPERM) return NO_SYS_ADMIN;
  if (errno === Errno.ENODEV) return DEVICE_GONE;
  if (errno === Errno.ENOTTY) return { ...noCallback(kind, access), errno: name };
  if (errno === Errno.EINVAL || errno === Errno.ERANGE) {
    return {
      cause: `The driver refused the ${access}`,
      errno: name,
      cure: 'Check the address, its alignment and the width against the driver.',
    };
  }
  if (errno === Errno.EIO && quirks.includes('holes')) {
    return {
      cause: `The driver's map allows no ${access} here, or the bus failed`,
      errno: name,
      cure: 'If nearby registers answer, this is a gap in the map and nothing is wrong.',
    };
  }
  return isBusy(errno) ? busy(errno) : explainSilence(errno);
}
