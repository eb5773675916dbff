// Loaded before the command. At its end, saves each part with all that has been compiled in it.
const fs = require('node:fs');
const vm = require('node:vm');

const scripts = new Map();

vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    scripts.set(options.cacheFile, this);
  }
};

process.on('exit', () => {
  for (const [file, script] of scripts) fs.writeFileSync(file, script.createCachedData());
});
