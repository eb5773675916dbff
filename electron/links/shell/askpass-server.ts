import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Ask } from '@shared/model/question';

/** The name under dist/ of the script that ssh runs, and with `.js` of the program behind it. */
export const ASKPASS = 'askpass';

const HOST_KEY_QUESTION = /\(yes\/no|type 'yes'/;

export interface AskpassServer {
  /** For ssh. */
  env: NodeJS.ProcessEnv;
  close(): void;
}

/** Takes ssh's questions on a socket that only this user can reach. Answers travel on it alone. */
export function serveAskpass(distFolder: string, ask: Ask): AskpassServer {
  const folder = mkdtempSync(path.join(tmpdir(), 'regscope-'));
  const socketPath = path.join(folder, 'ask');
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    let text = '';
    socket.setEncoding('utf8').on('error', () => undefined);
    socket.on('data', (part: string) => (text += part));
    socket.on('end', () => {
      const kind = HOST_KEY_QUESTION.test(text) ? 'confirm' : 'secret';
      void ask({ kind, text: text.trim() }).then((answer) =>
        socket.end(answer === undefined ? '' : `${answer}\n`),
      );
    });
  });
  // ssh then hears no answer, and says that the login failed.
  server.on('error', () => undefined).listen(socketPath);
  const close = (): void => {
    process.off('exit', close);
    server.close();
    rmSync(folder, { recursive: true, force: true });
  };
  process.once('exit', close);
  return {
    env: {
      SSH_ASKPASS: path.join(distFolder, ASKPASS),
      SSH_ASKPASS_REQUIRE: 'force',
      // Before 8.4, ssh asks a program only if there seems to be a display.
      DISPLAY: process.env.DISPLAY ?? 'none',
      REGSCOPE_ASKPASS_NODE: process.execPath,
      REGSCOPE_ASKPASS_SOCKET: socketPath,
    },
    close,
  };
}
