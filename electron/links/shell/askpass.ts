// dist/askpass.js. ssh runs it with a question, and takes what it prints for the answer.
import { connect } from 'node:net';

// That is only a note, such as to touch a security key.
if (process.env.SSH_ASKPASS_PROMPT !== 'none') {
  process.exitCode = 1;
  const socket = connect(process.env.REGSCOPE_ASKPASS_SOCKET ?? '');
  socket.on('error', () => undefined).on('data', () => (process.exitCode = 0));
  socket.end(process.argv[2] ?? '').pipe(process.stdout);
}
