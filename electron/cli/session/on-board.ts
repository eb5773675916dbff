import { attemptAsync, unwrap } from '@shared/base/failure';
import type { BoardHost } from '@shared/model/host';
import { linkFor } from '../../links/for-host';
import type { Connect } from '../../links/transport/protocol';
import { terminalAsk } from '../terminal/ask';
import { tell } from '../terminal/output';

/** Does the work as the user who logs in, and again as root if it turns out to need that. */
export async function onBoard<T>(host: BoardHost, work: (link: Connect) => Promise<T>): Promise<T> {
  const ask = terminalAsk();
  const first = await attemptAsync(() => work(linkFor(host, __dirname, ask)));
  // Rights are found wanting before a command's first write, so none is made twice.
  if (first.ok || first.failure.fix !== 'authorise' || host.asRoot || !ask) return unwrap(first);
  tell(`${first.failure.cause}. Connecting again through sudo, as --sudo does at once`);
  return work(linkFor({ ...host, asRoot: true }, __dirname, ask));
}
