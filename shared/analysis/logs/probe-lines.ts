// Explains the kernel's messages about camera chips on I2C that fail to probe or to answer.
import { nameOfErrno } from '../../base/errno';
import { hex } from '../../base/numbers';
import { findEntry } from '../../chips/library';
import { busAddressInName, LAST_ADDRESS } from '../../model/bus-address';
import type { Findings } from './findings';

const CLIENT = String.raw`(?<client>\d{1,5}-00[\da-f]{2}|i2c-\w+:\d\d)`;
const CLIENT_LINES = [
  new RegExp(String.raw`(?<![\w-])(?<driver>[\w-]{1,40}) ${CLIENT}: (?<text>.+)`),
  // Until Linux 6.9, drivers/base/dd.c named the device within the text.
  new RegExp(String.raw`(?<![\w-])(?<driver>[\w-]{1,40}): (?<text>probe of ${CLIENT} failed.+)`),
];
const INVALID_ADDRESS = /(?<bus>i2c-\d+): Invalid 7-bit I2C address (?<address>0x[\da-f]{2})\b/;

/** The makers' prefixes of sensors and bridges, since most vendors' drivers are not in the library. */
const CAMERA_DRIVER = /^(imx|ov|og|os|ox|gc|sc|ar|mt9|s5k|hi|tc358|adv7|max9[2-6]|ds90ub|lt69)\d/i;
/** The 7-bit addresses at which sensors usually answer. */
const SENSOR_ADDRESSES = [0x10, 0x18, 0x1a, 0x20, 0x21, 0x29, 0x30, 0x36, 0x37, 0x3c];

const FAILURE = /fail|error|\berr\b|unable|cannot|unexpected|mismatch|wrong|invalid/i;
const ERRNO = /(?<![\w-])-(?:(?<name>E[A-Z_]+)|(?<number>[1-9]\d{0,2}))\b(?![.-]\d)/;
const PROBE_FAILED = /^probe (of|with)/;
const WRONG_ID = /id mismatch|(unexpected|wrong|invalid) (sensor|chip|model) id|id\b.* not match/i;
const EPROBE_DEFER = 517;

const NO_ANSWER =
  'The chip does not acknowledge its address. Check its supplies, its reset and power-down pins and its clock, and then the cable, the bus and the address.';
const OTHER_CHIP =
  'A chip answers, but with another ID. Check which sensor is fitted, and that no other chip has its address. An ID of all zeros or ones points to a chip in reset or without its clock.';

const ERRNO_CAUSES: Record<string, string> = {
  ENXIO: NO_ANSWER,
  EREMOTEIO: NO_ANSWER,
  EIO: `Many drivers give EIO for any failed transfer, and some for a wrong ID. ${NO_ANSWER.replace('does not', 'may not')}`,
  ETIMEDOUT:
    'The bus hangs. A line may be held low, by missing pull-ups, a wrong pin function or a chip without power.',
  EAGAIN:
    'The controller lost the arbitration of the bus, which points to a data line that is held low.',
};
const REFUSED_SETUP =
  "The driver refused its description. Compare the device tree's clock rate, data-lanes and link-frequencies with what the driver supports.";
const DEFERRED =
  'The driver waits for a clock, a regulator or a pin. If it never binds, see that the driver of that is loaded.';

interface ClientLine {
  name: string;
  text: string;
  line: number;
}

function eightBitAdvice(address: number): string {
  return `${hex(address)} looks like the 8-bit address from a datasheet. Linux needs the 7-bit one, which is ${hex(address >> 1)}.`;
}

function looksLike8Bit(address: number): boolean {
  return (
    address > LAST_ADDRESS ||
    (!SENSOR_ADDRESSES.includes(address) && SENSOR_ADDRESSES.includes(address >> 1))
  );
}

function errnoIn(text: string): string | undefined {
  const { name, number } = ERRNO.exec(text)?.groups ?? {};
  if (Number(number) === EPROBE_DEFER) return 'EPROBE_DEFER';
  return name ?? (number && nameOfErrno(Number(number)));
}

function causeOf({ text }: ClientLine, errno: string | undefined): string | undefined {
  if (errno === 'EPROBE_DEFER') return DEFERRED;
  // Rockchip's drivers print an ID of 0 together with the errno of the read that failed.
  if (errno === undefined) return WRONG_ID.test(text) ? OTHER_CHIP : undefined;
  return errno === 'EINVAL' && PROBE_FAILED.test(text) ? REFUSED_SETUP : ERRNO_CAUSES[errno];
}

function explainClient(lines: ClientLine[], findings: Findings): void {
  const { name } = lines[0]!;
  let hasCause = false;
  for (const each of lines) {
    const errno = errnoIn(each.text);
    const isNamed = errno === undefined || each.text.includes(errno) || errno.startsWith('errno');
    findings.observe(name, isNamed ? each.text : `${each.text} (${errno})`, each.line);
    // The probe's own errno is often only the driver's summary of the failure before it.
    const cause = hasCause && PROBE_FAILED.test(each.text) ? undefined : causeOf(each, errno);
    if (!cause) continue;
    hasCause = true;
    const address = busAddressInName(name)?.address;
    const isSilent = cause === NO_ANSWER || cause === ERRNO_CAUSES.EIO;
    if (isSilent && address !== undefined && looksLike8Bit(address))
      findings.suspect(name, eightBitAdvice(address));
    findings.suspect(name, cause);
  }
}

export function explainProbeLines(lines: readonly string[], findings: Findings): void {
  const clients = new Map<string, ClientLine[]>();
  lines.forEach((whole, index) => {
    if (!FAILURE.test(whole)) return;
    const { bus, address } = INVALID_ADDRESS.exec(whole)?.groups ?? {};
    if (bus) {
      findings.observe(bus, `the kernel refused ${address!} as a 7-bit address`, index + 1);
      findings.suspect(bus, eightBitAdvice(Number(address)));
    }
    const { driver, client, text } =
      CLIENT_LINES.map((each) => each.exec(whole)?.groups).find(Boolean) ?? {};
    if (!driver || !(CAMERA_DRIVER.test(driver) || findEntry(driver))) return;
    const name = `${driver} ${client!}`;
    if (!clients.has(name)) clients.set(name, []);
    clients.get(name)!.push({ name, text: text!, line: index + 1 });
  });
  for (const own of clients.values()) explainClient(own, findings);
}
