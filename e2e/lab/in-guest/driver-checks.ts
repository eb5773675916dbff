// Checks the driver of the chip on each bus that is given as an argument, and prints the results.
// "BUS,NODE" adds the rules that stream from /dev/videoNODE. Each result has the controls and
// formats that v4l2-ctl showed before and after.
import { judgeDriver } from '@shared/analysis/driver-check/rules';
import { allChips } from '@shared/model/inventory';
import { printWithEngine, sh } from './engine';

const STATE =
  '--list-ctrls --get-subdev-fmt 0 --get-subdev-selection target=crop --get-subdev-fps 0';

void printWithEngine(async (engine) => {
  const inventory = await engine.call('scan', {});
  for (const { closed } of inventory.cards)
    if (closed?.effect) await engine.call('openCard', { node: closed.node });
  await engine.call('allowWrites', { allowed: true });
  const results = [];
  for (const argument of process.argv.slice(2)) {
    const [bus, number] = argument.split(',');
    const node = number && `/dev/video${number}`;
    const { key, entry } = allChips(inventory).find(({ i2c }) => i2c?.bus === Number(bus));
    if (!entry)
      await engine.call('configure', { chips: { [key]: { addressBits: 16, valueBits: 8 } } });
    const listed = await engine.send('listControls', { chip: key, quietly: true, inPassing: true });
    // A driver may recompute ranges and read-only values at any change, so those are not compared.
    const state = () =>
      sh(
        `{ v4l2-ctl -d ${listed.value?.node} ${STATE}; ${node ? `v4l2-ctl -d ${node} -V;` : ''} true; }`,
      )
        .replace(/.*flags=.*(volatile|read-only).*\n/g, '')
        .replace(/: .*value=(\S+).*/g, ': $1');
    const before = state();

    const seen = await engine.send('checkDriver', { job: 'check', chip: key, node });

    results.push(
      seen.ok
        ? {
            ...judgeDriver(seen.value, inventory),
            isRestored: seen.value.isRestored,
            before,
            after: state(),
          }
        : { chip: key, failure: seen.failure },
    );
  }
  return results;
});
