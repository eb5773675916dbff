#!/bin/bash
# npm test. The checks of the source take one core, so the unit tests run beside them.
set -euo pipefail
cd "$(dirname "$(realpath "$0")")/.."
build/setup.sh unit e2e

report=$(mktemp)
trap 'rm -f "$report"' EXIT
{ npm run lint && npm run format:check && npm run typecheck; } >"$report" 2>&1 </dev/null &
checks=$!
status=0
npm run test:unit || status=$?
wait "$checks" || status=$?
cat "$report"
[ "$status" = 0 ] || exit "$status"
npm run test:e2e
