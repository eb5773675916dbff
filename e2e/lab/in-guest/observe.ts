import { printWithEngine } from './engine';

void printWithEngine(async (engine) => {
  await engine.call('scan', { opens: 'none' });
  return engine.call('observeFrameRate', { job: 'observe', node: process.argv[2] });
});
