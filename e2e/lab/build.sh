# Builds the two kernels, and the cards for each, in the cache. Part of `lab`.

source_package=linux-source-6.12
tree=$cache/$source_package
debug_card=$cache/card
# The same without CONFIG_VIDEO_ADV_DEBUG, as distributions build it.
stock_tree=$cache/stock
stock_card=$cache/stock-card
card_sources=(
  labcard.c wirecard.c labchip.h board.c board-chip.c board-receiver.c board-tree.c board.h tree.dtso Kbuild
)
image=arch/x86/boot/bzImage

need_packages() {
  "$checkout/build/system-packages.sh" "$@"
}

kernel_is_current() {
  [ -f "$tree/$image" ] && cmp -s "$here/kernel.config" "$cache/built.config"
}

stock_kernel_is_current() {
  [ "$stock_tree/$image" -nt "$cache/built.config" ] &&
    cmp -s "$here/kernel.config" "$stock_tree/built.config"
}

# card_is_current TREE FOLDER
card_is_current() {
  local file
  for file in "${card_sources[@]}"; do
    cmp -s "$here/$file" "$2/$file" || return 1
    [ "$2/labcard.ko" -nt "$2/$file" ] || return 1
  done
  [ "$2/labcard.ko" -nt "$1/$image" ]
}

all_is_current() {
  kernel_is_current && card_is_current "$tree" "$debug_card" &&
    stock_kernel_is_current && card_is_current "$stock_tree" "$stock_card"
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

# Starts from the finished first build, so make recompiles only what the option touches.
build_stock_kernel() (
  echo "lab: building the kernel without CONFIG_VIDEO_ADV_DEBUG"
  rm -rf "$stock_tree"
  # Sources are shared as hard links. What the build made is newer than COPYING, and is copied,
  # since make would write through a link into the first kernel.
  cp -al "$tree" "$stock_tree"
  cd "$tree"
  find . -type f -newer COPYING -exec cp -a --parents --remove-destination -t "$stock_tree" {} +
  cd "$stock_tree"
  scripts/config --disable VIDEO_ADV_DEBUG
  make -s olddefconfig
  make -s -j"$(nproc)" bzImage modules
  cp "$here/kernel.config" built.config
)

# build_card TREE FOLDER
build_card() {
  echo "lab: building $2"
  # Built aside and then moved, since guests may be booting with the old one.
  (cd "$here" && install -D -m 644 -t "$2/next" "${card_sources[@]}")
  make -s -C "$1" M="$2/next" modules
  (cd "$2/next" && mv "${card_sources[@]}" boardcard.ko wirecard.ko labcard.ko "$2")
}

build() (
  exec >&2
  local packages=(qemu-system-x86 busybox-static cpio v4l-utils i2c-tools)
  if ! all_is_current; then
    packages+=("$source_package" gcc libc6-dev make flex bison bc libelf-dev xz-utils)
  fi
  need_packages "${packages[@]}"

  # Checkouts share the cache.
  mkdir -p "$cache"
  exec 9>"$cache/lock"
  if ! flock --nonblock 9; then
    echo "lab: waiting for another build in $cache"
    flock 9
  fi
  kernel_is_current || build_kernel
  card_is_current "$tree" "$debug_card" || build_card "$tree" "$debug_card"
  stock_kernel_is_current || build_stock_kernel
  card_is_current "$stock_tree" "$stock_card" || build_card "$stock_tree" "$stock_card"
  fetch_services
)
