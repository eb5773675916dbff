# Boots the Arm board. Part of `lab`.

# pack_root FOLDER: packs FOLDER/root into FOLDER/initrd.cpio, and lets root log in with FOLDER/user.pub.
pack_root() {
  install -D -m 600 "$1/user.pub" "$1/root/root/.ssh/authorized_keys"
  (cd "$1/root" && find . | cpio -o -H newc -R 0:0 --quiet) >"$1/initrd.cpio"
}

# serve_arm FOLDER PORT PROGRAMS [QEMU_ARG...]
# Root may log in with FOLDER/user.pub. PROGRAMS is arm64 or armhf.
serve_arm() {
  local work=$1 port=$2 programs=$3
  local root=$work/root
  require_file "$arm_tree/$arm_image"
  cp -a "$arm/programs/arm64" "$root"
  # Only the shell differs, which decides the stub's build. Debian's 32-bit programs cannot sleep
  # without the 32-bit time calls, which this kernel lacks.
  cp "$arm/programs/$programs/bin/busybox" "$root/bin/sh"
  install -m 755 "$here/arm/init.sh" "$root/init"
  cp "$arm_card"/*.ko "$arm_csis"/*.ko "$root"
  pack_root "$work"

  # --pdeathsig ends QEMU if the test is killed. fw_devlink=off keeps the sensors from waiting for
  # their receivers, which are not created from the device tree. The memory past mem= stands in for
  # a receiver's registers; see tree.dtso.
  exec setpriv --pdeathsig KILL qemu-system-aarch64 -machine virt -cpu cortex-a53 -m 264 \
    -display none -monitor none -no-reboot -serial "file:$work/console" \
    -kernel "$arm_tree/$arm_image" -initrd "$work/initrd.cpio" \
    -append "console=ttyAMA0 quiet panic=-1 norandmaps fw_devlink=off mem=256M vivid.node_types=0xf1d3d ${LAB_APPEND:-}" \
    -netdev "user,id=net,restrict=on,hostfwd=tcp:127.0.0.1:$port-:22" \
    -device virtio-net-device,netdev=net "${@:4}"
}
