# Runs in the guest and serves guest.ts, one message a line.
#   in:  "run ID", "kill ID"      out: "ready", "done ID STATUS"
# Commands and their output are files in /run/io/commands. Unlike a pipe, a file lets a command
# finish while the processes it started go on.

# The port appears a moment after its driver has loaded.
until port=$(compgen -G '/dev/vport*p1'); do
  sleep 0.05
done
exec 3<>"$port"
mkdir /run/commands

# wait_for REGEX FILE: returns once FILE matches. A loop of grep and sleep would take half of the
# one emulated processor from the program that it waits for, so this starts no process.
wait_for() {
  until [[ -e $2 && $(<"$2") =~ $1 ]]; do
    read -rt 0.05 <>/run/never-written || true
  done
}
mkfifo /run/never-written
export -f wait_for

run_command() {
  local command=/run/io/commands/$1
  # Give the command its own process group, so that a timeout can kill all of it and nothing else.
  set -m
  bash "$command.sh" </dev/null >"$command.stdout" 2>"$command.stderr" 3>&- &
  echo $! >"/run/commands/$1"
  set +m
  wait $!
  echo "done $1 $?" >&3
}

kill_command() {
  until [ -s "/run/commands/$1" ]; do
    sleep 0.05
  done
  kill -KILL -- "-$(<"/run/commands/$1")"
}

echo ready >&3
while read -r verb id <&3; do
  case $verb in
    run) run_command "$id" & ;;
    kill) kill_command "$id" & ;;
  esac
done
