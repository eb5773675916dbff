import path from 'node:path';
import { attempt } from '@shared/base/failure';
import type { Host } from '@shared/model/host';
import { pkexecLaunch } from './pkexec';
import { sshLaunch } from './ssh/launch';
import { ProcessLink, type Launch } from './transport/process';
import type { Connect } from './transport/protocol';
import { workerLink } from './worker';

function processLink(prepare: () => Launch): Connect {
  return (listener) => {
    const link = attempt(() => new ProcessLink(prepare(), listener));
    if (link.ok) return link.value;
    // Later, like every other loss, so that the caller has its link by then.
    queueMicrotask(() => listener.lost(link.failure));
    return { send: () => undefined, close: () => Promise.resolve() };
  };
}

/** The way to a host's engine. Whatever goes wrong is told to the listener, never thrown. */
export function linkFor(host: Host, distFolder: string): Connect {
  if (host.kind === 'ssh') return processLink(() => sshLaunch(host.target, distFolder));
  if (host.kind === 'root') return processLink(() => pkexecLaunch(distFolder));
  return workerLink(path.join(distFolder, 'engine.js'), host.kind === 'demo');
}
