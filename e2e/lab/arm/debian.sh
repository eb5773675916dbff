# A board with a kernel that we did not configure: Debian's own for 32-bit Arm, on an emulated
# Aspeed SoC with its real I2C controllers. Part of `lab`.

debian=$cache/debian
# The second flavour is the PREEMPT_RT kernel.
debian_flavours=(armmp rt-armmp)
debian_modules=(mdio-aspeed realtek ftgmac100 i2c-aspeed i2c-dev vivid)

# keep_debian_kernel UNPACKED FOLDER: keeps the image, the device tree and the modules needed.
keep_debian_kernel() {
  local root=$1 folder=$2 release
  release=$(ls "$root/lib/modules")
  mkdir -p "$folder/modules"
  cp "$root/boot/vmlinuz-$release" "$folder/vmlinuz"
  cp "$root/usr/lib/linux-image-$release/aspeed-ast2600-evb.dtb" "$folder/board.dtb"
  /sbin/depmod -b "$root" "$release"
  for module in "${debian_modules[@]}"; do
    # A file for each module lists what to insert for it, in order. It is empty for a built-in one.
    /sbin/modprobe -d "$root" -S "$release" -C /dev/null --show-depends "$module" |
      awk '$1 == "insmod" { print $2 }' | while read -r file; do
      cp "$file" "$folder/modules"
      basename "$file"
    done >"$folder/modules/$module.order"
  done
}

fetch_debian_board() {
  [ ! -d "$debian" ] || return 0
  local new=$debian.partial flavour
  echo "lab: fetching Debian's armhf kernels"
  need_packages kmod
  rm -rf "$new"
  mkdir -p "$new"
  unpack_debs armhf "$new/programs" busybox-static libgcc-s1 "${arm_packages[@]}"
  rm -rf "$new"/programs/usr/share "$new"/programs/usr/lib/*/gconv
  for flavour in "${debian_flavours[@]}"; do
    unpack_debs armhf "$new/unpacked" "depends-of:linux-image-$flavour"
    keep_debian_kernel "$new/unpacked" "$new/$flavour"
    rm -rf "$new/unpacked"
  done
  mv "$new" "$debian"
}

# serve_debian FOLDER PORT FLAVOUR
# Root may log in with FOLDER/user.pub. An EEPROM at 1:0x10 acts as a chip with 16-bit addresses.
serve_debian() {
  local work=$1 port=$2 kernel=$debian/$3
  local root=$work/root
  require_file "$kernel/vmlinuz"
  cp -a "$debian/programs" "$root"
  cp -a "$kernel/modules" "$root"
  install -m 755 "$here/arm/debian-init.sh" "$root/init"
  pack_root "$work"
  exec setpriv --pdeathsig KILL qemu-system-arm -machine ast2600-evb \
    -display none -monitor none -no-reboot -serial "file:$work/console" \
    -kernel "$kernel/vmlinuz" -dtb "$kernel/board.dtb" -initrd "$work/initrd.cpio" \
    -append 'console=ttyS4 quiet panic=-1 maxcpus=1' \
    -nic "user,restrict=on,hostfwd=tcp:127.0.0.1:$port-:22" \
    -device at24c-eeprom,bus=aspeed.i2c.bus.1,address=0x10,rom-size=65536
}
