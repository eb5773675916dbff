// Messages as JSON. What JSON lacks travels as an object with one key, such as {"$bigint":"7"}.

/** Room for a snapshot request that names every register singly. */
export const MAX_REQUEST_BYTES = 64 * 2 ** 20;
export const MAX_REPLY_BYTES = 256 * 2 ** 20;

/** Their bytes go as they are: every supported machine is little-endian. */
const TYPED_ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

/** Bounded, since parsing a bigint takes more than linear time. */
const BIGINT = /^-?\d{1,40}$/;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function tagOf(value: Record<string, unknown>): string | undefined {
  // JSON leaves out what is undefined, and both ends must count the same keys.
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  return keys.length === 1 && keys[0]!.startsWith('$') ? keys[0] : undefined;
}

function encodeArray(array: ArrayBufferView): unknown {
  const type = Object.entries(TYPED_ARRAYS).find(([, candidate]) => array instanceof candidate);
  if (!type) throw new Error(`A ${array.constructor.name} cannot be sent`);
  const bytes = Buffer.from(array.buffer, array.byteOffset, array.byteLength);
  return { [`$${type[0]}`]: bytes.toString('base64') };
}

function replace(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // By now a Buffer has been through its own toJSON.
  const original = this[key];
  if (ArrayBuffer.isView(original)) return encodeArray(original);
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (!isObject(value)) return value;
  // An object that merely looks tagged gets a second dollar sign.
  const tag = tagOf(value);
  return tag === undefined ? value : { [`$${tag}`]: value[tag] };
}

function decodeTagged(type: string, content: unknown): unknown {
  if (type.startsWith('$')) return { [type]: content };
  if (typeof content === 'string') {
    if (type === 'bigint' && BIGINT.test(content)) return BigInt(content);
    if (type === 'number') return Number(content);
    if (Object.hasOwn(TYPED_ARRAYS, type)) {
      // Copied, since a Buffer may lie at any offset of a shared pool.
      const { buffer } = new Uint8Array(Buffer.from(content, 'base64'));
      return new TYPED_ARRAYS[type as keyof typeof TYPED_ARRAYS](buffer);
    }
  }
  throw new Error('It holds a tagged value that makes no sense');
}

function revive(_key: string, value: unknown): unknown {
  if (!isObject(value)) return value;
  const tag = tagOf(value);
  return tag === undefined ? value : decodeTagged(tag.slice(1), value[tag]);
}

/** One line of JSON, without its line end, that keeps bigints and typed arrays. */
export function encodeMessage(message: unknown): string {
  return JSON.stringify(message, replace);
}

/** Throws if the line is malformed. */
export function decodeMessage(line: string): unknown {
  return JSON.parse(line, revive);
}
