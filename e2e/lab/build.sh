# Builds the kernel and the card in the cache. Part of `lab`.

source_package=linux-source-6.12
tree=$cache/$source_package
built_kernel=$tree/arch/x86/boot/bzImage
built_card=$cache/card/labcard.ko

need_packages() {
  "$checkout/build/system-packages.sh" "$@"
}

kernel_is_current() {
  [ -f "$built_kernel" ] && cmp -s "$here/kernel.config" "$cache/built.config"
}

card_is_current() {
  local file
  for file in labcard.c Kbuild; do
    cmp -s "$here/$file" "$cache/card/$file" || return 1
    [ "$built_card" -nt "$cache/card/$file" ] || return 1
  done
  [ "$built_card" -nt "$built_kernel" ]
}

unpack_source() {
  # Moved into place when whole, so that an interrupted run leaves no half tree.
  rm -rf "$cache/unpacking"
  mkdir "$cache/unpacking"
  tar -C "$cache/unpacking" -xf "/usr/src/$source_package.tar.xz"
  mv "$cache/unpacking/$source_package" "$tree"
  rmdir "$cache/unpacking"
}

build_kernel() (
  echo "lab: building the kernel in $cache; the first time takes several minutes"
  [ -d "$tree" ] || unpack_source
  rm -f "$cache/built.config"
  # merge_config.sh cannot take a path with spaces, which the checkout may have.
  cp "$here/kernel.config" "$tree/lab.config"
  cd "$tree"
  make -s tinyconfig
  scripts/kconfig/merge_config.sh -m .config lab.config >/dev/null
  make -s olddefconfig
  make -s -j"$(nproc)" bzImage modules
  mv lab.config "$cache/built.config"
)

build_card() {
  echo "lab: building the card"
  install -m 644 "$here/labcard.c" "$here/Kbuild" "$cache/card"
  make -s -C "$tree" M="$cache/card" modules
}

build() (
  exec >&2
  local packages=(qemu-system-x86 busybox-static cpio v4l-utils i2c-tools)
  if ! kernel_is_current || ! card_is_current; then
    packages+=("$source_package" gcc libc6-dev make flex bison bc libelf-dev xz-utils)
  fi
  need_packages "${packages[@]}"

  # Checkouts share the cache.
  mkdir -p "$cache/card"
  exec 9>"$cache/lock"
  if ! flock --nonblock 9; then
    echo "lab: waiting for another build in $cache"
    flock 9
  fi
  kernel_is_current || build_kernel
  card_is_current || build_card
)
