#!/bin/busybox sh
# The init process on Debian's kernel. As on most BusyBox boards, neither tracefs nor debugfs is
# mounted. `load NAME` inserts a module, which a test does for i2c-dev.
set -e
/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /tmp /etc/dropbear
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t devtmpfs dev /dev
mount -t tmpfs tmp /tmp
chmod 755 / /root

cat >/bin/load <<'LOAD'
#!/bin/sh
for file in $(cat "/modules/$1.order"); do
  grep -q "^$(basename "$file" .ko | tr - _) " /proc/modules || insmod "/modules/$file"
done
LOAD
chmod 755 /bin/load
for module in mdio-aspeed realtek ftgmac100 i2c-aspeed vivid; do load $module; done

echo 'root:*:0:0::/root:/bin/sh' >/etc/passwd
echo /bin/sh >/etc/shells
ifconfig eth0 10.0.2.15
until [ "$(cat /sys/class/net/eth0/carrier)" = 1 ]; do sleep 0.1; done
dropbear -R -E
echo 'the board is up'
exec sleep 1000d
