// Runs each argument as a regscope command line, all in one process, since starting Node takes
// seconds under emulation. A NUL follows each command's output.
import { runProgram } from '../../../electron/cli/program';
import { writeOutput } from '../../../electron/cli/terminal/standard-output';

async function main() {
  for (const command of process.argv.slice(2)) {
    await runProgram(command.split(' '), () => undefined);
    writeOutput('\0');
  }
}

void main();
