# Fetches the servers and setuid programs that only the guest runs. Part of `lab`.
# They are kept as archives and never installed, so nothing is enabled or started on this machine.

service_packages=(openssh-server sudo pkexec polkitd tcsh)
services=$cache/services

download_services() (
  echo "lab: fetching ${service_packages[*]} for the guest"
  rm -rf "$services.partial"
  mkdir "$services.partial"
  cd "$services.partial"
  local download=(apt-get download -qq -o APT::Sandbox::User="$(id -un)" "${service_packages[@]}")
  if ! "${download[@]}"; then
    apt-get update -qq
    "${download[@]}"
  fi
  for package in *.deb; do
    dpkg-deb --fsys-tarfile "$package" >"${package%%_*}.tar"
    dpkg-deb --field "$package" Depends | tr ',' '\n' | awk '$1 ~ /^lib/ { print $1 }' >>libraries
    rm "$package"
  done
  rm -rf "$services"
  mv "$services.partial" "$services"
)

fetch_services() {
  local package libraries
  for package in "${service_packages[@]}"; do
    [ -f "$services/$package.tar" ] || download_services
  done
  mapfile -t libraries < <(sort -u "$services/libraries")
  # dbus-daemon is the bare program; the package that runs it as a service is dbus.
  need_packages "${libraries[@]}" dbus-daemon openssh-client procps
}
