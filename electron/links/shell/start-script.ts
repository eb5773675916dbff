import { ELF_HEADER_BYTES } from '../../stub/processors';
import { NOTICE_PREFIX } from '../transport/notices';

/**
 * The folders on a board in which to try installing the stub, with RAM-backed ones before flash.
 * Android has only the last few.
 */
const FOLDERS =
  '"$XDG_RUNTIME_DIR" /tmp /run /var/tmp /dev/shm "$TMPDIR" "$HOME" /data/local/tmp /data/local "$PWD"';

/**
 * The script that the board's sh runs to install and start the stub. Apart from shell built-ins it
 * needs ls, and for the first install also mkdir, cat, chmod, mv, rm, and dd or head. Raw bytes
 * that follow a status line ("regscope:WORD") end with "regscope:end". The exchange is:
 *
 *   board: "header", then its sh's ELF header   desktop: the matching stub, as a printf format
 *   board: "copy", then the file that it wrote  desktop: "same" or "differs"
 *   board: "ready PROCESSOR", from the stub
 *
 * A shell reads ahead on stdin. So the desktop sends only what the script asks for, and the script
 * does nothing until its last line.
 */
export function startScript(version: string, asRoot: boolean): string {
  return String.raw`
say() {
  printf '\n${NOTICE_PREFIX}%s\n' "$*"
}

fail() {
  say "$@"
  exit 1
}

find_user() {
  [ -r /proc/self/status ] || fail no-proc
  while read -r key real uid rest; do
    [ "$key" != Uid: ] || return
  done </proc/self/status
}

# A line of ls -ldn. A group with the user's own number has nobody else in it.
is_trusted() {
  [ "$3" = "$uid" ] || [ "$3" = 0 ] || return
  case $1 in
    d????????[tT]* | d????-??-*) ;;
    d???????-*) [ "$4" = "$uid" ] ;;
    *) return 1 ;;
  esac
}

is_private() {
  case $1 in
    d????-??-*) [ "$3" = "$uid" ] ;;
    *) return 1 ;;
  esac
}

# Root may run what is in there. It is judged from inside, where no rename can swap it.
enter() {
  [ ! -L "$1" ] && cd -P "$1" 2>/dev/null && list=$(ls -ldn . ..) || return
  is_private ${'$'}{list%%"$line_end"*} && is_trusted ${'$'}{list#*"$line_end"}
}

works() {
  output=$("./$1" </dev/null 2>&1)
  status=$?
  case $output in
    *${NOTICE_PREFIX}ready*) ;;
    *) return 1 ;;
  esac
}

run() {
  if [ "$uid" != 0 ] && command -v sudo >/dev/null; then
    export LC_ALL=C
    if ${String(asRoot)}; then
      say sudo
      exec sudo -S -p "$line_end""${NOTICE_PREFIX}password %p$line_end" "./$stub"
    fi
    sudo -n true </dev/null >/dev/null 2>&1 && exec sudo -n "./$stub"
  fi
  [ "$uid" = 0 ] || ! ${String(asRoot)} || fail no-sudo
  exec "./$stub"
}

# The shell's own kind, since a 64-bit kernel may have 32-bit programs and the other way round.
fetch() {
  shell=/bin/sh
  [ -r $shell ] || shell=/system/bin/sh
  say header
  dd if=$shell bs=${ELF_HEADER_BYTES} count=1 2>/dev/null || head -c ${ELF_HEADER_BYTES} $shell
  say end
  read -r bytes || exit
}

install() {
  [ -n "$bytes" ] || fetch
  new=new-$$
  if printf "$bytes" 2>/dev/null >$new; then
    say copy
    cat $new
    say end
    read -r verdict || exit
  else
    verdict=differs
  fi
  if [ "$verdict" != same ]; then
    reasons="$reasons, $1 has no room"
  elif chmod 700 $new && works $new; then
    set +f
    for old in stub-*; do
      [ "$old" = $stub ] || rm -f "$old"
    done
    mv -f $new $stub && run
  elif printf '#!%s\n' $shell >$new && "./$new" </dev/null 2>/dev/null; then
    # The folder runs a script, so no other folder would do better.
    rm -f $new
    fail no-start "status $status" $output
  else
    reasons="$reasons, $1 runs no programs"
  fi
  rm -f $new
}

main() {
  set -f
  umask 077
  line_end='
'
  stub=stub-${version}
  bytes= reasons=
  find_user
  set -- ${FOLDERS}
  for base; do
    [ -n "$base" ] && [ -s "$base/.regscope-$uid/$stub" ] || continue
    enter "$base/.regscope-$uid" && works $stub && run
  done
  for base; do
    [ -n "$base" ] || continue
    mkdir "$base/.regscope-$uid" 2>/dev/null
    if enter "$base/.regscope-$uid"; then
      install "$base"
    elif [ -e "$base/.regscope-$uid" ]; then
      reasons="$reasons, $base is open to others"
    fi
    rmdir "$base/.regscope-$uid" 2>/dev/null
  done
  fail no-folder "${'$'}{reasons#, }"
}

main
`;
}
