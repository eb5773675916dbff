import { DEVICE_NODE, isWritable, TRACE_INSTANCE } from '../hardware/system/device-paths';
import { Flag, LOCK_TIMEOUT_MS, type Cleanup, type Step } from '../hardware/system/steps';
import type { Processor } from './processors';
import { OpenMode, Lock, Steps } from './steps';

/**
 * How long cleanup waits for a flock that a killed engine process may still hold. The kernel may
 * close that process's pipe, which starts the cleanup, before it releases the process's locks.
 */
const OWN_LOCK_MS = 200;

/**
 * Whether the steps open only device nodes. The stub opens any path that it is sent, so the desktop
 * must enforce the allowlist.
 */
export function opensOnlyDevices(steps: readonly Step[]): boolean {
  return steps.every((step) => step.op !== 'open' || DEVICE_NODE.test(step.path));
}

function addWrite(steps: Steps, path: string, text: string, lock: string | undefined): void {
  steps.beginList();
  if (lock !== undefined) {
    steps.open(lock, OpenMode.read);
    steps.addFlags(steps.flock(Lock.exclusive, LOCK_TIMEOUT_MS), Flag.mayFail);
  }
  steps.open(path, OpenMode.write);
  if (lock !== undefined) steps.flock(Lock.exclusive, OWN_LOCK_MS);
  steps.write(text);
}

/** Encodes cleanups as the batch that the stub runs when its link ends. */
export function cleanupSteps(callLists: readonly Cleanup[], processor: Processor): Buffer {
  const steps = new Steps(processor);
  for (const callList of callLists) {
    if ('steps' in callList) {
      if (opensOnlyDevices(callList.steps)) steps.callList(callList.steps);
    } else if ('write' in callList) {
      if (isWritable(callList.write)) addWrite(steps, callList.write, callList.text, callList.lock);
    } else if ('closesFiles' in callList) {
      steps.beginList().closeAll();
    } else if (TRACE_INSTANCE.test(callList.removeTraceInstance)) {
      // Close files first: a trace instance cannot be removed while its `trace_pipe` is open.
      steps.beginList().closeAll();
      steps.removeFolder(callList.removeTraceInstance);
      if (callList.unmounts) steps.beginList().mountTracefs(false);
    }
  }
  return steps.bytes;
}
