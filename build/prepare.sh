#!/bin/bash
# npm's prepare script: builds dist/ when npm packs this folder or installs it somewhere else.
# It is bash because it runs before tsx is installed.
set -euo pipefail
cd "$(dirname "$(realpath "$0")")/.."

# For a git URL npm runs this twice: in a nested install, which sets this, and then to pack.
[ -z "${_PACOTE_NO_PREPARE_:-}" ] || exit 0

# A checkout's own `npm ci` stays quick. This also ends the recursion through setup.sh.
if [ "${npm_config_local_prefix:-.}" -ef . ] && [[ ! ${npm_command:-} =~ ^(pack|publish|link)$ ]]; then
  exit 0
fi

# The nested install inherits --global, and so puts a link to the temporary clone in place of the
# folder that the outer one is filling. The link would dangle once the clone is deleted.
installed=${npm_config_global_prefix:-}/lib/node_modules/regscope
displaced=false
if [[ $(basename "$PWD") == git-clone* && -L $installed && $installed -ef . ]]; then
  displaced=true
  rm "$installed"
  mkdir -p "$installed/node_modules"
fi

# The outer command's options must not reach the npm commands of the build.
unset npm_config_{global,location,dry_run,pack_destination,allow_scripts}
# `npm pack` prints its result on stdout.
npm run --silent build >&2

if $displaced; then
  # These were lost with the folder.
  cp -R node_modules/koffi node_modules/@koromix "$installed/node_modules"
fi
