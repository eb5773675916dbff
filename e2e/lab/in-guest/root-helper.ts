// Works through the root helper as an ordinary user, and prints how that went as JSON.
//   root-helper.js USER DIST_FOLDER close|die
import { EngineClient } from '../../../electron/links/client';
import { linkFor } from '../../../electron/links/for-host';
import { attemptAsync } from '../../../shared/base/failure';
import { readAndWrite } from '../read-and-write';

async function main(user: string, distFolder: string, ending: string): Promise<void> {
  process.setgroups([]);
  process.setgid(user);
  process.setuid(user);
  process.env.PATH = '/run/board-bin';
  const client = new EngineClient(linkFor({ kind: 'root' }, distFolder));
  console.log(JSON.stringify(await attemptAsync(() => readAndWrite(client, 0x5a))));
  if (ending === 'die') process.kill(process.pid, 'SIGKILL');
  await client.close();
}

void main(process.argv[2], process.argv[3], process.argv[4]);
