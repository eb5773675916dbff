# Builds the Arm board in the cache: its kernel, test modules and Debian programs. Part of `lab`.

arm=$cache/arm
arm_tree=$arm/linux
arm_card=$arm/card
arm_csis=$arm/csis
arm_image=arch/arm64/boot/Image
arm_make=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
# dropbear and its shared libraries.
arm_packages=(dropbear-bin libc6 libcrypt1 libtomcrypt1 libtommath1 libgmp10 zlib1g)

arm_kernel_is_current() {
  [ -f "$arm_tree/$arm_image" ] && cmp -s "$here/arm/kernel.config" "$arm_tree/built.config"
}

arm_is_current() {
  arm_kernel_is_current && card_is_current "$arm_tree/$arm_image" "$arm_card" &&
    [ "$arm_csis/imx-mipi-csis.ko" -nt "$arm_tree/$arm_image" ]
}

build_arm_kernel() {
  echo "lab: building the Arm board's kernel"
  [ -d "$arm_tree" ] || unpack_source "$arm_tree"
  make_kernel "$arm_tree" "$here/arm/kernel.config" "$arm_tree/built.config" "${arm_make[@]}" Image
}

# Builds the kernel's own imx-mipi-csis outside its tree, where it would need all of i.MX's support.
build_csis() {
  install -D -m 644 -t "$arm_csis" "$arm_tree/drivers/media/platform/nxp/imx-mipi-csis.c"
  echo 'obj-m := imx-mipi-csis.o' >"$arm_csis/Kbuild"
  make -s -C "$arm_tree" M="$arm_csis" "${arm_make[@]}" modules
}

# unpack_debs ARCHITECTURE FOLDER PACKAGE...
# Uses private package lists, so that this machine's apt needs no foreign architecture. In place of
# packages, depends-of:NAME stands for what the metapackage NAME depends on.
unpack_debs() (
  local lists=$arm/lists-$1 folder=$2
  local options=(
    -qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o "Dir::State::Lists=$lists"
    -o Dir::State::status=/dev/null -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=
    -o APT::Sandbox::User="$(id -un)"
  )
  mkdir -p "$lists/partial"
  cd "$lists/partial"
  apt-get "${options[@]}" update || echo "lab: some package lists for $1 could not be fetched"
  shift 2
  if [[ $1 == depends-of:* ]]; then
    set -- "$(apt-cache "${options[@]}" depends "${1#*:}" | awk '$1 == "Depends:" { print $2 }')"
  fi
  apt-get "${options[@]}" download "$@"
  for package in *.deb; do
    dpkg-deb --extract "$package" "$folder"
  done
  rm -rf "$lists"
)

fetch_arm_programs() {
  local new=$arm/programs.partial
  echo "lab: fetching BusyBox and dropbear for the Arm board"
  rm -rf "$new"
  mkdir -p "$new"
  unpack_debs arm64 "$new/arm64" busybox-static "${arm_packages[@]}"
  unpack_debs armhf "$new/armhf" busybox-static
  rm -rf "$new"/*/usr/share "$new"/*/usr/lib/*/gconv
  mv "$new" "$arm/programs"
}

build_arm() {
  mkdir -p "$arm"
  arm_kernel_is_current || build_arm_kernel
  if ! arm_is_current; then
    build_card "$arm_tree" "$arm_card" "${arm_make[@]}"
    build_csis
  fi
  [ -d "$arm/programs" ] || fetch_arm_programs
}
