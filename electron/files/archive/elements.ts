// Parses the repeated elements of a workbook's XML, such as a sheet's rows, in batches.
import { XMLParser } from 'fast-xml-parser';
import { attempt, refusal } from '@shared/base/failure';
import { decodeEntities, definesEntities } from '@shared/formats/text/xml-entities';
import { AS_XLSX } from './workbook-parts';

/**
 * A parsed XML element. Attributes are under `@name`, text is under `#text`, and children are in an
 * array under their tag.
 */
export type Element = Record<string, unknown>;

/** How many characters of XML to parse at once. A whole sheet's tree would need too much memory. */
const BATCH_LENGTH = 65_536;

const PARSER = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  removeNSPrefix: true,
  alwaysCreateTextNode: true,
  isArray: (_tag, _path, _isLeaf, isAttribute) => !isAttribute,
  jPath: false,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
});

export function unreadable(cause: string): Error {
  return refusal(`The workbook cannot be read: ${cause.slice(0, 100)}`, AS_XLSX);
}

export function children(element: Element | undefined, tag: string): Element[] {
  return (element?.[tag] as Element[] | undefined) ?? [];
}

/** An element's text (`key` is `#text`) or attribute (`key` is `@name`), with entities decoded. */
export function textAt(element: Element | undefined, key: string): string | undefined {
  const text = element?.[key];
  return typeof text === 'string' ? decodeEntities(text) : undefined;
}

function parseBatch(xml: string, tag: string): Element[] {
  const parsed = attempt(() => PARSER.parse(xml) as Element);
  if (!parsed.ok) throw unreadable(parsed.failure.cause);
  return children(parsed.value, tag);
}

/** Yields the `tag` children of the first `parent` element in the XML. */
export function* elementsOf(xml: string, parent: string, tag: string): Generator<Element> {
  if (definesEntities(xml)) throw unreadable('it has a DOCTYPE');
  const opening = new RegExp(String.raw`<((?:\w{1,40}:)?${parent})(?:\s[^<>]*)?>`).exec(xml);
  if (!opening || opening[0].endsWith('/>')) return;
  const end = xml.indexOf(`</${opening[1]!}`, opening.index);
  if (end === -1) throw unreadable(`its <${parent}> is cut short`);
  const nextChild = new RegExp(String.raw`<(?:\w{1,40}:)?${tag}[\s/>]`, 'g');
  for (let start = opening.index + opening[0].length; start < end;) {
    nextChild.lastIndex = start + BATCH_LENGTH;
    const stop = Math.min(nextChild.exec(xml)?.index ?? end, end);
    yield* parseBatch(xml.slice(start, stop), tag);
    start = stop;
  }
}
