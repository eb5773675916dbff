import { HEARTBEAT_FLAG } from '../transport/heartbeat';
import { NOTICE_PREFIX } from '../transport/notices';

export const OLDEST_NODE = 18;

/** Prints "18 v18.20.4 linux-arm64", in JavaScript that the oldest Node can run. */
const ABOUT_NODE = `[
  parseInt(process.versions.node), process.version, process.platform + "-" + process.arch
].join(" ")`;

function shellQuote(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/**
 * What the board's sh runs. It uses built-in commands, id and mkdir, and leaves the rest to Node.
 *
 *   board: platform linux-arm64     client: the payload's hash
 *   board: send (if it lacks that)  client: the payload
 *   board: ready (from the engine)
 *
 * A shell reads ahead on stdin, so the client sends nothing that was not asked for, and the
 * script's last line is the first to do anything.
 */
export function startScript(installer: string): string {
  return String.raw`
say() {
  printf '\n${NOTICE_PREFIX}%s\n' "$*"
}

fail() {
  say "$@"
  exit 1
}

# A command run by ssh gets a short PATH, without what version managers add.
find_node() {
  PATH=$PATH:/usr/local/bin
  old=
  for node in "$(command -v node)" "$(command -v nodejs)" \
    "$HOME/.local/bin/node" "$HOME"/.nvm/versions/node/*/bin/node; do
    [ -x "$node" ] || continue
    about=$("$node" -p ${shellQuote(ABOUT_NODE)} </dev/null) || fail broken-node "$node"
    set -- $about
    [ "$1" -ge ${OLDEST_NODE} ] && platform=$3 && return
    old=$2
  done
  [ -z "$old" ] || fail old-node "$old"
  fail no-node
}

# Root will run what is in there, so it must be ours. Many boards have a read-only home.
find_folder() {
  for base in "$HOME/.cache/regscope" "/tmp/regscope-$uid"; do
    (umask 077 && mkdir -p "$base") 2>/dev/null || continue
    [ ! -L "$base" ] && [ -O "$base" ] && [ -w "$base" ] && return
  done
  fail no-folder
}

main() {
  uid=$(id -u)
  find_node
  [ "$uid" = 0 ] || command -v sudo >/dev/null || fail no-sudo
  find_folder
  say platform "$platform"
  read -r hash || exit
  folder=$base/engine-$hash
  if [ ! -f "$folder/engine.js" ]; then
    "$node" -e ${shellQuote(installer)} "$folder" || exit
  fi
  [ "$uid" != 0 ] || exec "$node" "$folder/engine.js" ${HEARTBEAT_FLAG}
  say sudo "$(id -un)" "$node"
  export LC_ALL=C
  exec sudo -n "$node" "$folder/engine.js" ${HEARTBEAT_FLAG}
}

main
`;
}
