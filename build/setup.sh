#!/bin/bash
# Installs whatever a task lacks. It is bash because it runs before tsx is installed.
#   setup.sh [window] [e2e] [unit] [dist] [first-run] [packages]
# With no task, it installs only the npm packages.
set -euo pipefail
here=$(dirname "$(realpath "$0")")

# The Debian packages of the shared libraries that Electron needs.
window=(libgtk-3-0 libnss3 libasound2 libgbm1)
# The ABI test compiles against the kernel's headers, for 32 bits as well.
compiler=(gcc libc6-dev linux-libc-dev)
if [ "$(uname -m)" = x86_64 ]; then
  compiler+=(libc6-dev-i386)
fi

packages=()
for task in "$@"; do
  case $task in
    window) packages+=("${window[@]}") ;;
    e2e) packages+=("${window[@]}" xvfb xauth zip) ;;
    unit) packages+=("${compiler[@]}" qemu-user busybox-static mksh toybox python3) ;;
    dist) packages+=(dpkg) ;;
    first-run) packages+=("${window[@]}" xvfb xdotool xclip zip git) ;;
    packages) packages+=("${window[@]}" xvfb xdotool desktop-file-utils git) ;;
    *)
      echo "setup.sh: unknown task '$task'; expected window, e2e, unit, dist, first-run or packages" >&2
      exit 2
      ;;
  esac
done

if [ ${#packages[@]} -gt 0 ]; then
  "$here/system-packages.sh" "${packages[@]}"
fi
"$here/node-modules.sh"
