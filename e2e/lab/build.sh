# Builds the two x86 kernels, and the test modules for each, in the cache. Part of `lab`.

source_package=linux-source-6.12
tree=$cache/$source_package
debug_card=$cache/card
# The build tree of the kernel without CONFIG_VIDEO_ADV_DEBUG, as distributions configure it.
stock_tree=$cache/stock
stock_card=$cache/stock-card
card_sources=(
  labcard.c wirecard.c labchip.h board.c board-camera.c board-chip.c board-node.c board-pi5.c
  board-planted.c board-receiver.c board-stand-in.c board-tree.c board.h board-events.h tree.dtso Kbuild
)
renamed=$cache/renamed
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

# card_is_current IMAGE FOLDER: true if FOLDER's test modules match their source and kernel IMAGE.
card_is_current() {
  local file
  for file in "${card_sources[@]}"; do
    cmp -s "$here/$file" "$2/$file" || return 1
    [ "$2/labcard.ko" -nt "$2/$file" ] || return 1
  done
  [ "$2/labcard.ko" -nt "$1" ]
}

renamed_is_current() {
  [ "$renamed/zq2145.ko" -nt "$stock_tree/$image" ]
}

all_is_current() {
  kernel_is_current && card_is_current "$tree/$image" "$debug_card" &&
    stock_kernel_is_current && card_is_current "$stock_tree/$image" "$stock_card" &&
    renamed_is_current && arm_is_current
}

# unpack_source TREE: unpacks the kernel source into the folder TREE.
unpack_source() {
  # Unpack elsewhere and then rename, so that an interruption leaves no partial tree.
  rm -rf "$cache/unpacking"
  mkdir "$cache/unpacking"
  tar -C "$cache/unpacking" -xf "/usr/src/$source_package.tar.xz"
  mv "$cache/unpacking/$source_package" "$1"
  rmdir "$cache/unpacking"
}

# make_kernel TREE CONFIG RECORD [VARIABLE=VALUE...] IMAGE
# After a successful build, RECORD holds a copy of CONFIG.
make_kernel() (
  local config=$2 record=$3 variables=("${@:4:$#-4}") target=${*: -1}
  rm -f "$record"
  cd "$1"
  cp "$config" lab.config
  # allnoconfig leaves unnamed options off. The defaults would add IPv6, input devices and more.
  printf 'CONFIG_%s=y\n' EXPERT CC_OPTIMIZE_FOR_SIZE | cat - lab.config >wanted.config
  KCONFIG_ALLCONFIG=wanted.config make -s "${variables[@]}" allnoconfig
  make -s "${variables[@]}" -j"$(nproc)" "$target" modules
  mv lab.config "$record"
)

build_kernel() {
  echo "lab: building the kernel in $cache; the first time takes several minutes"
  [ -d "$tree" ] || unpack_source "$tree"
  make_kernel "$tree" "$here/kernel.config" "$cache/built.config" bzImage
}

# Builds the kernel without CONFIG_VIDEO_ADV_DEBUG. It starts from a copy of the finished debug
# build, so make recompiles only what that option affects.
build_stock_kernel() (
  echo "lab: building the kernel without CONFIG_VIDEO_ADV_DEBUG"
  rm -rf "$stock_tree"
  # Share the sources as hard links. Copy the build outputs (the files newer than COPYING), since
  # make would otherwise write through a link into the first kernel's tree.
  cp -al "$tree" "$stock_tree"
  cd "$tree"
  find . -type f -newer COPYING -exec cp -a --parents --remove-destination -t "$stock_tree" {} +
  cd "$stock_tree"
  scripts/config --disable VIDEO_ADV_DEBUG
  make -s olddefconfig
  make -s -j"$(nproc)" bzImage modules
  cp "$here/kernel.config" built.config
)

# build_card TREE FOLDER [VARIABLE=VALUE...]: builds the test modules for kernel TREE into FOLDER.
build_card() {
  echo "lab: building $2"
  # Build in a subfolder and then move, since guests may be booting with the old modules.
  (cd "$here" && install -D -m 644 -t "$2/next" "${card_sources[@]}")
  make -s -C "$1" M="$2/next" "${@:3}" modules
  (cd "$2/next" && mv "${card_sources[@]}" boardcard.ko wirecard.ko labcard.ko "$2")
}

# Builds two of the kernel's sensor drivers for the stock kernel under names that the chip library
# does not know, as a vendor's drivers would be: ov5695 as zq5695, and gc2145 as zq2145.
build_renamed() {
  echo "lab: building $renamed"
  rm -rf "$renamed"
  mkdir "$renamed"
  local driver
  for driver in ov5695 gc2145; do
    sed "s/$driver/zq${driver:2}/g; s/${driver^^}/ZQ${driver:2}/g" \
      "$tree/drivers/media/i2c/$driver.c" >"$renamed/zq${driver:2}.c"
  done
  echo 'obj-m := zq5695.o zq2145.o' >"$renamed/Kbuild"
  make -s -C "$stock_tree" M="$renamed" modules
}

build() (
  exec >&2
  local packages=(qemu-system-x86 qemu-system-arm busybox-static cpio v4l-utils i2c-tools)
  if ! all_is_current; then
    packages+=("$source_package" gcc libc6-dev make flex bison bc libelf-dev xz-utils)
    packages+=(gcc-aarch64-linux-gnu)
  fi
  need_packages "${packages[@]}"

  # Take a lock, since all checkouts share the cache.
  mkdir -p "$cache"
  exec 9>"$cache/lock"
  if ! flock --nonblock 9; then
    echo "lab: waiting for another build in $cache"
    flock 9
  fi
  kernel_is_current || build_kernel
  card_is_current "$tree/$image" "$debug_card" || build_card "$tree" "$debug_card"
  stock_kernel_is_current || build_stock_kernel
  card_is_current "$stock_tree/$image" "$stock_card" || build_card "$stock_tree" "$stock_card"
  renamed_is_current || build_renamed
  fetch_services
  build_arm
  fetch_debian_board
)
