import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readArchive } from './read-archive';

const workbookText = async (bytes) => (await readArchive(Buffer.from(bytes))).text;

function workbook(sheets: string[], more = {}) {
  const each = (element) => sheets.map((_, at) => element(at)).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><sheets>${each((at) => `<sheet name="S${at}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((at) => `<Relationship Id="r${at}" Target="s${at}.xml"/>`)}</Relationships>`,
    ...more,
  };
  for (const [at, rows] of sheets.entries())
    parts[`xl/s${at}.xml`] =
      `<worksheet><dimension ref="A1:XFD1048576"/><sheetData>${rows}</sheetData></worksheet>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([at, xml]) => [at, strToU8(xml)])));
}

const cell = (reference, text) => `<c r="${reference}" t="inlineStr"><is><t>${text}</t></is></c>`;
const strings = (...items) => ({
  'xl/sharedStrings.xml': `<sst count="4000000000">${items.map((item) => `<si>${item}</si>`).join('')}</sst>`,
});

test('each kind of cell gives the text that is stored for it', async () => {
  const styles =
    '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0&quot;h&quot;"/><numFmt numFmtId="165" formatCode="d\\-mmm"/></numFmts><cellXfs><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="14"/></cellXfs></styleSheet>';
  const cells = [
    '<c t="s"><v>0</v></c>',
    '<c s="0"><v>0030</v></c>',
    '<c s="1"><v>36586</v></c>',
    '<c s="2"><v>36587</v></c>',
    '<c t="str"><f>A1</f><v>a, b</v></c>',
    '<c t="b"><v>1</v></c>',
    '<c t="e"><v>#REF!</v></c>',
  ];
  const rich = '<r><t>R &amp; </t></r><r><t>W</t></r><rPh><t>hint</t></rPh>';
  const more = { ...strings(rich), 'xl/styles.xml': styles };
  expect(await workbookText(workbook([`<row>${cells.join('')}</row>`], more))).toBe(
    'R & W,0030,the date 2000-03-01,the date 2000-03-02,"a, b",true,"#REF!"',
  );
});

test('cells keep their rows and columns, under the names of their sheets', async () => {
  const first = `<row r="1">${cell('A1', 'a')}${cell('B1', 'b')}</row><row r="3">${cell('B3', 'c')}</row>`;
  expect(await workbookText(workbook([first, '']))).toBe('# S0\na,b\n\n,c\n# S1\n');
});

test('a stray cell in the far corner adds next to nothing', async () => {
  const rows = `<row r="1">${cell('A1', 'a')}</row><row r="1048576">${cell('XFD1048576', 'x')}</row>`;
  expect(await workbookText(workbook([rows]))).toBe(`a${'\n'.repeat(1001)},x`);
});

test('a long sheet loses no row', async () => {
  const numbers = Array.from({ length: 9000 }, (_, at) => at);
  const rows = numbers.map((at) => `<row><c><v>${at}</v></c></row>`);
  expect(await workbookText(workbook([rows.join('')]))).toBe(numbers.join('\n'));
});

test('one long string in many cells is refused', async () => {
  const rows = '<row><c t="s"><v>0</v></c></row>'.repeat(3000);
  const file = workbook([rows], strings(`<t>${'x'.repeat(30_000)}</t>`));
  await expect(workbookText(file)).rejects.toThrow('limit of 64 MB');
});

test('the unpacked size is limited, whatever the file states', async () => {
  const file = Buffer.from(workbook([' '.repeat(129 * 2 ** 20)]));
  await expect(workbookText(file)).rejects.toThrow('limit of 128 MB');
  // Falsify the uncompressed size, which is at offset 24 of the zip's central directory entry.
  file.writeUInt32LE(100, file.lastIndexOf('PK\x01\x02') + 24);
  await expect(workbookText(file)).rejects.toThrow('damaged');
}, 120_000);

test.each([
  ['is cut short', workbook(['']).subarray(0, 200), 'damaged or cut short'],
  [
    'is a capture',
    zipSync({ metadata: strToU8(''), 'logic-1-1': strToU8('') }),
    'a sigrok session',
  ],
  ['is no workbook', zipSync({ 'a.txt': strToU8('a') }), 'nor an Excel workbook'],
  ['defines entities', workbook(['<!DOCTYPE a [<!ENTITY b "c">]>']), 'DOCTYPE'],
  ['lacks a string', workbook(['<row><c t="s"><v>7</v></c></row>']), 'missing'],
])('a zip file that %s is refused', async (_what, file, cause) => {
  await expect(workbookText(file)).rejects.toThrow(cause);
});
