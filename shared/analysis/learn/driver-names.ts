const ID_TABLE = /struct (?:i2c|of|acpi)_device_id [^;=]*=\s*\{([^;]*)\};/g;
const DRIVER_NAME = /struct i2c_driver [^;]*?\.name\s*=\s*("[^"]+"|\w+)/g;

/**
 * Returns a driver's name and those in its device ID tables. As in sysfs, a device tree compatible
 * loses its vendor prefix.
 */
export function namesOfDriver(text: string): string[] {
  const macros = new Map(
    [...text.matchAll(/^#define\s+(\w+)\s+("[^"]+")/gm)].map(([, name, body]) => [name!, body!]),
  );
  const rows = [...text.matchAll(ID_TABLE)].flatMap(([, table]) => [
    ...table!.matchAll(/\{\s*(?:\.\w+\s*=\s*)?("[^"]+"|\w+)/g),
  ]);
  const strings = [...rows, ...text.matchAll(DRIVER_NAME)]
    .map(([, word]) => macros.get(word!) ?? word!)
    .filter((word) => word.startsWith('"'));
  return [...new Set(strings.map((word) => word.slice(1, -1).split(',').at(-1)!.toLowerCase()))];
}
