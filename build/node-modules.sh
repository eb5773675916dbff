#!/bin/bash
# Runs `npm ci` if node_modules is missing or differs from the lock file.
set -euo pipefail
cd "$(dirname "$(realpath "$0")")/.."

# Versions are compared, not file times, which every git checkout changes.
is_current() {
  [ -f node_modules/.package-lock.json ] && node - <<'SCRIPT'
const wanted = require('./package-lock.json').packages;
const installed = require('./node_modules/.package-lock.json').packages;
const isCurrent = Object.entries(wanted).every(([path, { version, optional }]) => {
  if (path in installed) return installed[path].version === version;
  return path === '' || optional;
});
process.exit(isCurrent ? 0 : 1);
SCRIPT
}

if ! is_current; then
  echo "regscope: installing npm packages" >&2
  npm ci --include=dev --no-audit --no-fund --loglevel=error >&2
fi
