/**
 * koffi's binary for this machine, where npm usually puts it. koffi's own search takes a small
 * board as long as the rest of a read, so it is left for when this finds nothing that loads.
 */
export function loadKoffiBinary(): object | undefined {
  const { arch } = process;
  const file = `${__dirname}/../node_modules/@koromix/koffi-linux-${arch}/linux_${arch}/koffi.node`;
  const binary = { exports: {} };
  try {
    process.dlopen(binary, file);
    return binary.exports;
  } catch {
    return undefined;
  }
}
