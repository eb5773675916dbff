// The kinds of text that people paste into bug reports, and the look-alikes that must be refused.
import { expect, test } from 'vitest';
import { checkPipeline } from '../analysis/pipeline/check';
import { placesOfNames } from './dumps/read-by-name';
import { readMap } from './maps/read-map';
import { examineValues, readValues } from './read-values';
import { listOf, stepsIn } from './testing/outline';

const causeOf = (text: string, answers = {}) => examineValues(text, answers).refusal?.cause;
const namesIn = (text: string) =>
  readMap(text).map.registers.map(
    ({ name, address, size }) => `${name}@${address.toString(16)}/${size}`,
  );

const PAIR = 'struct pair { u8 reg; u8 val; };';

test('a comparison in a loop that reads the table does not make a marker', () => {
  const code = (loop: string) => `${PAIR}
static struct pair boot[] = { {0xfe, 0x02}, {0x31, 0x07}, {0x00, 0x00} };
void show(struct pair *p) { for (; p->reg != 0; p++) { ${loop} } }`;
  const test = 'if (p->reg == 0xfe) note(p->val);';
  expect(stepsIn(code(`chip_read(p->reg, &seen); ${test}`), { table: 'boot' })).toBe('fe=2 31=7');
  expect(causeOf(code(`${test} else chip_write(p->reg, p->val);`))).toContain('may be a marker');
});

test('0xff in a counted table is a register only if a row gives it 0', () => {
  const code = (second: string) => `${PAIR}
static struct pair boot[] = { {0xff, 0x03}, {0x31, 0x07}, {0xff, ${second}}, {0x32, 0x01} };
int start(void) { return send_table(boot, ARRAY_SIZE(boot)); }`;
  expect(stepsIn(code('0x00'))).toBe('ff=3 31=7 ff=0 32=1');
  expect(causeOf(code('0x0a'))).toContain('{0xff, 0x03} may be a marker');
});

test('an array whose column a variable chooses is no table', () => {
  const code = `static const u32 SHIFT[2][2] = { { 0x0008, 0x0007 }, { 0x0009, 0x0006 } };
int flip(int vflip, int hflip) { return cam_write(0x3020, SHIFT[vflip][hflip]); }`;
  expect(causeOf(code)).toBeDefined();
  expect(() => readValues(code, { table: 'SHIFT' })).toThrow('not a table');
});

test("Zephyr's flags give widths, and its wide values are not sent as one message", () => {
  const code = `#define EYE_REG16(a) ((uint32_t)(a) | VIDEO_REG_ADDR16_DATA16_LE)
#define EYE_LINES EYE_REG16(0x3018)
static const struct video_reg start[] = { {EYE_LINES, 0x0465}, {0x3000 | VIDEO_REG_ADDR16_DATA8, 1} };`;
  expect(listOf(code)).toMatchObject({
    inMessages: false,
    steps: [
      { address: 0x3018n, value: 0x465n, size: 2, spread: 'little' },
      { address: 0x3000n, value: 1n, size: 1 },
    ],
  });
  expect(namesIn(code)).toEqual(['EYE_LINES@3018/2']);
});

test('columns give the width of the address, and the chip if it is surely in 7-bit form', () => {
  const code = (flag: number, chip: number) => `
struct step { u16 reg; u8 val; u8 addr16; u8 device_addr; };
static struct step up[] = { {0x0313, 0x02, ${flag}, ${chip}}, {0x0010, 0x31, ${flag}, ${chip}} };`;
  expect(listOf(code(1, 0x27))).toMatchObject({ addressBits: 16, busAddress: 0x27 });
  expect(listOf(code(1, 0x6c)).busAddress).toBeUndefined();
  expect(causeOf(code(0, 0x27))).toContain('is not the width of its address');
});

const rom = (...words: string[]) => `module sccb_rom(input [7:0] at, output reg [23:0] out);
always @(*)
case (at)
${words.map((word, at) => `  ${at}: out = ${word};`).join('\n')}
  default: out = 24'hffffff;
endcase
endmodule`;

test('a Verilog word is split only as far as its spelling shows', () => {
  expect(stepsIn(rom("16'h1280", "{16'h3008, 8'h42}", "24'h3103_02", "16'hFFFF"))).toBe(
    '12=80 3008=42 3103=2',
  );
  expect(readValues(rom("24'h30_0842")).content).toBeUndefined();
  expect(stepsIn(rom("24'h30_0842"), { addressBits: 8 })).toBe('30=842');
  expect(causeOf(rom("32'h7830_0882"))).toContain('nothing shows which of its bits');
  expect(listOf(rom("16'h1280", "16'hFF_F0", "16'h1204", "16'h1100")).lostSteps).toBe(1);
  expect(causeOf(rom("16'h1280", "{8'h11, DIVIDER}", "16'h1204"))).toContain('one plain number');
  const withLast = (lines: string) => rom("16'h1280").replace('  default', `${lines}\n  default`);
  expect(causeOf(withLast("1: begin\nout = 16'h40d0;\nend"))).toContain('one plain number');
  expect(causeOf(withLast("`ifdef RGB\n1: out = 16'h40d0;\n`endif"))).toContain('what is defined');
  expect(causeOf(rom("16'h1280", "16'h1204").replace('sccb', 'sine'))).toContain('Verilog');
});

test('packed words are what the function that plays them writes', () => {
  const code = (
    more: string,
  ) => `static const u32 script[] = { 0x00803008, 0x0005ffff, 0x00113035 };
static void play(const u32 *words, int count) {
  for (int i = 0; i < count; i++) {
    u16 reg = words[i];
    if (reg == 0xffff) msleep(words[i] >> 16);
    else ${more} cam_write(reg, words[i] >> 16);
  }
}
void start(void) { play(script, ARRAY_SIZE(script)); }`;
  expect(() => readValues(code('if (!analog_write(1, 2, 3))'), { table: 'script' })).toThrow(
    'analog_write',
  );
  expect(() =>
    readValues(code('').replace('reg, words[i] >> 16', 'reg, words[i]'), { table: 'script' }),
  ).toThrow('how much');
  expect(stepsIn(code(''), { table: 'script' })).toBe('3008=80 5ms 3035=11');
  expect(() => readValues(code('if (is_binned)'), { table: 'script' })).toThrow(
    'depends on more than the array',
  );
});

const TOPOLOGY = `Media device information
driver          lark-csi
bus info        platform:lark
driver version  6.1.0
- entity 1: lark 2-001a (1 pad, 1 link, 0 routes)
    type V4L2 subdev subtype Sensor flags 0
  pad0: SOURCE
    [stream:0 fmt:SRGGB12_1X12/1920x1080@1/30 field:none
colorspace:470bg
     crop.bounds:(0,0)/1936x1096
     crop:(8,8)/1920x1080]
    -> "csi":0 [ENABLED,IMMUTABLE]
- entity 3: csi (2 pads, 2 links, 0 routes)
    type V4L2 subdev subtype Unknown flags 0
  pad0: SINK,MUST_CONNECT
    [stream:0 fmt:SRGGB12_1X12/1280x720 field:none]
    <- "lark 2-001a":0 [ENABLED,IMMUTABLE]
  pad1: SOURCE
    -> "capture":0 [ENABLED]
`;

test("an excerpt of media-ctl's output, wrapped and quoted, is checked as far as it goes", () => {
  const { pipeline } = readValues(TOPOLOGY.replace(/^/gm, '> ')).content.snapshot;
  expect(pipeline.driver).toBe('lark-csi');
  expect(pipeline.entities[0].pads).toMatchObject([
    { crop: '(8,8)/1920x1080', interval: '1/30', format: { colorspace: '470_system_bg' } },
  ]);
  expect(pipeline.entities[2]).toMatchObject({ name: 'capture', error: expect.any(String) });
  expect(checkPipeline(pipeline).findings).toMatchObject([
    {
      problem: expect.stringContaining('disagrees in size'),
      mend: expect.stringContaining('-d platform:lark'),
    },
  ]);
  expect(
    readValues(TOPOLOGY + TOPOLOGY.replace(':lark', ':wren')).questions[0].choices,
  ).toHaveLength(2);
});

test('lines in free words are registers only if several are alike, and nothing failed', () => {
  const lines = ['lanes in use 0x40 = 0x2', 'crc errors 0x44 = 0x0', 'stop state (0x48): 0xf'];
  expect(stepsIn(lines.join('\n'))).toBe('40=2 44=0 48=f');
  expect(
    stepsIn(['0x40 = 0x1', '0x44 = 0x2', '0x48 = 0x3', '0x4c = 0x4', ...lines].join('\n')),
  ).toBe('40=1 44=2 48=3 4c=4');
  expect(
    causeOf('buffer 0x1000 = 0x20\ndma at 0x8000: 0x400\nsize of 0x3007 = 0x1fa400'),
  ).toBeDefined();
  expect(causeOf(lines.slice(1).join('\n'))).toBeDefined();
  expect(causeOf([...lines, 'transfer failed'].join('\n'))).toBeDefined();
});

test('a dump by name gets its addresses from a map', () => {
  const dump = 'PHY_STATE = 0x00000610\nPHY_UNKNOWN = 0x1\nPHY_LANES\t0x3';
  const { refusal, unplacedNames } = examineValues(dump);
  expect(refusal.fix).toBe('giveMap');
  const places = placesOfNames(
    unplacedNames,
    readMap('Address,Name\n0x14,PHY_STATE\n0x4,PHY_LANES').map,
  );
  expect(
    readValues('csi0: PHY_STATE 0x1\ncsi1: PHY_STATE 0x5', { places }).content,
  ).toBeUndefined();
  expect(stepsIn(dump, { places })).toBe('14=610 4=3');
  expect(readValues(dump, { places }).ignored).toMatchObject([{ line: 2 }]);
});

test("Logic 1's export gives the writes that were acknowledged", () => {
  const rows = [
    "Setup Write to ['160'] + ACK",
    "'16' + ACK",
    'COMMA + ACK',
    "Setup Write to ['160'] + NAK",
  ];
  const text = rows.map((row, at) => `0.00${at},I2C,${row}`).join('\n');
  expect(readValues(`${text}\n0.009,I2C 2,'7' + ACK`).questions[0].text).toBe('Which analyser?');
  expect(listOf(text, { addressBits: 8 })).toMatchObject({
    busAddress: 0x50,
    steps: [{ address: 0x10n, value: 0x2cn }],
  });
});

test('a patch is read as the C files that it adds, unless it changes one too', () => {
  const change = (file: string) => `--- a/${file}\n+++ b/${file}\n@@ -3,1 +3,2 @@\n old\n+new\n`;
  const added = `--- /dev/null\n+++ b/eye.c\n@@ -0,0 +1,2 @@\n+${PAIR}\n+struct pair boot[] = { {0x31, 0x07} };\n`;
  expect(stepsIn(change('Kconfig') + added + change('Makefile'))).toBe('31=7');
  expect(causeOf(change('board.c') + added)).toBe('The text is a patch');
});

test('a paste with an init list and a dump offers both', () => {
  const text = `I write
static const struct reg_default boot[] = {
  {0x03, 0x6f},
  {0x0f, 0x02}, // i2cdump shows it
};
and then i2cdump shows
     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef
00: 00 15 00 09 00 00 00 00 00 80 80 00 80 47 00 02    .?.?.....??.?G.?`;
  expect(readValues(text).questions[0].choices.map(({ value }) => value)).toEqual(['boot', 'dump']);
  expect(stepsIn(text, { table: 'boot' })).toBe('3=6f f=2');
  expect(listOf(text, { table: 'dump' }).steps).toHaveLength(16);
  expect(() => readValues(text, { table: 'other' })).toThrow('has no table');
});

test("i2cdetect's grid is named as such without its command", () => {
  const row = (start: string) => `${start}: ${'-- '.repeat(15)}UU`;
  expect(() => readValues(`${row('10')}\n${row('20')}`)).toThrow('a scan of the bus');
});

test('a table that is no map is refused with its titles', () => {
  expect(namesIn('ADDR_OFFSET,NAME,REG_DESCRIPTION\n0x8,LANES,How many')).toEqual(['LANES@8/1']);
  expect(() => readMap('Where,What\n0x8,LANES')).toThrow('Its titles are "Where", "What"');
});
