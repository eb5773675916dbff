function hasDisplay(): boolean {
  return Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY);
}

export function requireDisplay(): void {
  if (hasDisplay()) return;
  throw new Error(
    'Cannot open the window: neither DISPLAY nor WAYLAND_DISPLAY is set. ' +
      'Run it from a desktop or over `ssh -X`. The commands in `regscope --help` need no display.',
  );
}
