// dist/cli.js. It holds only the loader, since nothing can cache the code of a program's first file.
import { loadCompiled } from './compiled-code';
import type * as Main from './main';

const { main } = loadCompiled('cli-main.js') as typeof Main;
void main();
