import { BORDERS } from '../../src/assets/defaults/borders.ts';
import { INCLUDES } from '../../src/assets/defaults/index.ts';
import { SCRIPTS } from '../../src/assets/fonts/charsets.ts';
import { crop, enlarge } from '../../src/assets/pictures/geometry.ts';
import { compileProject } from '../../src/compiler/index.ts';
import { FONT_LETTERS } from '../../src/displays/characters.ts';
import { requireTarget } from '../../src/displays/targets/index.ts';
import { parseIntactFile } from '../../src/image/image-file.ts';
import { readProgram } from '../../src/image/read-image.ts';
import { switchOn } from '../../src/simulator/script/run-script.ts';
import { memoryFileSystem } from '../../src/support/file-system.ts';
import { range } from '../../src/support/numbers.ts';

const [TFT, MONO, KIT] = ['eDIPTFT43-A', 'eDIP240-7', 'KIT240-7'];

/** The constants that an include sets, as name and value. */
function constantsOf(include, target) {
  const assignments = INCLUDES[include](requireTarget(target)).map((line) => /^(\w+) = (.+)$/.exec(line));
  return assignments.filter(Boolean).map(([, name, value]) => ({ name, value }));
}

const COLORS = constantsOf('default_constant.kmi', TFT).filter((_, index, all) => {
  const first = all.findIndex(({ name }) => name === 'TRANSPARENT');
  return index >= first && index <= first + 16;
});

/** The commands of each item, which gets the corner of its cell. */
const grid = (items, columns, [width, height], draw) =>
  items.flatMap((item, index) => draw(item, 6 + (index % columns) * width, 6 + Math.floor(index / columns) * height));

const onTft = (width, height, lines) => ({
  target: 'eDIPTFT70-A',
  size: { width, height },
  lines: ['#FP 17, 225, 228, 232', '#DF 17', '#FZ BLACK, 0', '#ZF FONT7x12', ...lines],
});
const onMono = (lines) => ({
  target: MONO,
  size: { width: 240, height: 128 },
  scale: 2,
  lines: ['#ZF FONT6x8', ...lines],
});

function fontSamples() {
  let y = 6;
  return constantsOf('default_font.kmi', TFT).flatMap(({ name, value }) => {
    const top = y;
    y += Math.max(12, Number(/\d+(?=B?$)/.exec(name)[0])) + 6;
    const sample = name.startsWith('BIGZIF') ? '0123.4:5' : 'Output 12.5 V, Größe 3 € [OK]';
    return ['#ZF FONT7x12', `#ZL 6, ${top}, "${value} ${name}"`, `#ZF ${name}`, `#ZL 110, ${top}, "${sample}"`];
  });
}

const PICTURES = {
  colors: onTft(
    736,
    162,
    grid(COLORS.slice(1), 6, [122, 52], ({ name, value }, x, y) => [
      `#RF ${x}, ${y}, ${x + 113}, ${y + 27}, ${name}`,
      `#ZL ${x}, ${y + 31}, "${value} ${name}"`,
    ]),
  ),
  fonts: onTft(736, 296, fontSamples()),
  patterns: onTft(736, 142, [
    '#FM BLACK, WHITE',
    ...grid(range(1, 20), 10, [73, 68], (number, x, y) => [
      `#RM ${x}, ${y}, ${x + 63}, ${y + 47}, ${number}`,
      `#ZL ${x}, ${y + 50}, "${number}"`,
    ]),
  ]),
  borders: onTft(736, 306, [
    '#FR BLACK, WHITE, SKYBLUE',
    ...grid(BORDERS, 10, [73, 60], ({ number }, x, y) => [
      `#RE ${number}, W0`,
      `#RR ${x}, ${y}, ${x + 63}, ${y + 39}`,
      `#ZL ${x}, ${y + 42}, "${number}"`,
    ]),
  ]),
  bars: onTft(736, 106, [
    '#FB BLUE, WHITE, BLACK',
    '#BE 112',
    ...grid(range(0, 7), 4, [183, 50], (type, x, y) => [
      `#BR ${type + 1}, ${x}, ${y}, ${x + 169}, ${y + 25}, 0, 100, ${type}`,
      `#BA ${type + 1}, 60`,
      `#ZL ${x}, ${y + 29}, "${type}"`,
    ]),
  ]),
  'mono-patterns': onMono(
    grid(range(0, 15), 8, [29, 60], (number, x, y) => [
      `#RO ${x}, ${y}, ${x + 24}, ${y + 40}, ${number}`,
      `#ZL ${x}, ${y + 44}, "${number}"`,
    ]),
  ),
  'mono-frames': onMono(
    grid(range(1, 18), 6, [39, 40], (number, x, y) => [
      `#RT ${x}, ${y}, ${x + 33}, ${y + 33}, ${number}`,
      '#ZV 3',
      `#ZC ${x + 16}, ${y + 13}, "${number}"`,
    ]),
  ),
  'mono-bars': onMono(
    grid(range(0, 3), 1, [0, 30], (type, x, y) => [
      `#ZL ${x}, ${y + 8}, "${type}"`,
      `#BR ${type + 1}, ${x + 16}, ${y}, 230, ${y + 22}, 0, 100, ${type}, ${type < 2 ? 3 : 5}`,
      `#BA ${type + 1}, 60`,
    ]),
  ),
};

async function draw({ target, size, scale = 1, lines }) {
  const includes = ['constant', 'font', 'pattern', 'border'].map((kind) => `Include <default_${kind}.kmi>`);
  const fileSystem = memoryFileSystem({ '/main.kmc': [...includes, 'PowerOnMacro:', '#TA', ...lines].join('\n') });
  const { output, diagnostics } = await compileProject('/main.kmc', { target }, { fileSystem });
  if (!output) throw new Error(JSON.stringify(diagnostics));
  const screen = switchOn(readProgram(parseIntactFile(output.image))).render();
  return enlarge(crop(screen, { x: 0, y: 0, ...size }), scale);
}

/** Constants that count up stand in one row. */
function constantRows(displays, constants) {
  const runs = [];
  for (const constant of constants) {
    if (Number(constant.value) === Number(runs.at(-1)?.at(-1).value) + 1) runs.at(-1).push(constant);
    else runs.push([constant]);
  }
  const values = (run) => (run.length > 1 ? `${run[0].value}..${run.at(-1).value}` : run[0].value);
  return runs.map((run) => `| ${displays} | ${run.map(({ name }) => `\`${name}\``).join(' ')} | ${values(run)} |`);
}

function page() {
  const [tft, mono] = [TFT, MONO].map((target) => constantsOf('default_constant.kmi', target));
  const isCommon = ({ name }) => [tft, mono].every((list) => list.some((each) => each.name === name));
  const own = (list) => list.filter((constant) => !isCommon(constant));
  const scripts = Object.entries(SCRIPTS).map(([number, [name, codePage]]) => `| ${number} | ${name} | ${codePage} |`);
  return `# Default constants, fonts, patterns and borders

<!-- Generated by npm run generate from .scripts/generate/defaults-page.js. -->

This page shows the colours, fonts, patterns and borders that you can use without making your own. Most of them come
from four include files, which edipc has built in:

\`\`\`
eDIPTFT43-A "Demo"
Include <default_constant.kmi>
Include <default_font.kmi>
Include <default_pattern.kmi>
Include <default_border.kmi>

PowerOnMacro:
    #FZ YELLOW, TRANSPARENT
    #ZF SWISS30B
    #ZC XPIXEL / 2, 100, "Ready"
\`\`\`

The names and numbers are the same as in the vendor's files. The drawings are edipc's own replacements, called
stand-ins, so they look a little different. [Moving from KitEditor](../guide/moving-from-kiteditor.md) explains how to
use the originals. The simulator drew all the pictures on this page.

## Constants

\`default_constant.kmi\` sets these constants. Where a row has several names, their values count up from left to right.

| Displays | Names | Values |
|---|---|---|
| All | \`XPIXEL\` \`YPIXEL\` | The screen's width and height in pixels |
| All | \`XMAX\` \`YMAX\` | The largest x and y, which are the width and the height minus 1 |
${[
  ...constantRows(
    'All',
    tft.filter(isCommon).filter(({ name }) => !/^[XY]/.test(name)),
  ),
  ...constantRows('TFTs', own(tft)),
  ...constantRows('Monochrome', own(mono)),
].join('\n')}

The file also sets this [code table](../guide/text.md). It makes edipc store each of these characters with the code that
the default fonts have for it.

| Character | ${[...FONT_LETTERS.keys()].join(' | ')} |
|${'---|'.repeat(FONT_LETTERS.size + 1)}
| Code | ${[...FONT_LETTERS.values()].join(' | ')} |

## Colours

A TFT has 32 numbered colours, and starts with the 16 below. To define or change a colour, use \`#FP\`. For example,
\`#FP 17, 255, 128, 0\` makes colour 17 orange. Colour 0 is \`TRANSPARENT\`. In a command that sets several colours,
\`NOCHANGE\` leaves that colour as it is.

![The colours 1 to 16](../images/colors.png)

## Fonts

\`default_font.kmi\` stores these fonts, and \`#ZF\` chooses one, as in \`#ZF GENEVA10\`. The last number in a name is the
font's nominal height in pixels. The \`BIGZIF\` fonts contain only digits and a few signs.

| Displays | Names | Numbers |
|---|---|---|
${Object.entries({ TFTs: TFT, 'Monochrome eDIPs': MONO, KIT240: KIT })
  .flatMap(([displays, target]) => constantRows(displays, constantsOf('default_font.kmi', target)))
  .join('\n')}

![The fonts of the TFTs](../images/fonts.png)

## Patterns

A pattern fills an area (\`#RM\`, \`#RO\`), a line (\`#GM\`) or a bar (\`#BM\`). On the TFTs, \`default_pattern.kmi\` stores these
patterns, and \`#FM\` sets their two colours.

![Patterns 1 to 20](../images/patterns.png)

The monochrome displays have their patterns built in, so they need no include file.

![Monochrome patterns 0 to 15](../images/mono-patterns.png)

## Borders

A border is a frame that the display stretches to any size. \`#RE\` chooses the border for boxes, \`#AE\` for keys, and
\`#BE\` for bars. On the TFTs, \`default_border.kmi\` stores these borders.

- You can set the colours of borders 1 to 20 and 31, with \`#FR\` for boxes and with \`#FE\` for keys.
- Borders 31 and 32 have a second picture, which a key shows while it is pressed.
- The borders from 101 on are meant for bars.

![The borders](../images/borders.png)

The monochrome eDIPs have these frames built in. Use their numbers in \`#RR\` and \`#RT\` for boxes, and in \`#AE\` for keys.

![Monochrome frames 1 to 18](../images/mono-frames.png)

## Bar types

\`#BR\`, \`#BL\`, \`#BO\` and \`#BU\` define a bar, and their operand \`type\` chooses how it looks. Each bar below shows the
value 60 on a scale from 0 to 100.

On the TFTs, \`#FB\` sets the colours. Types 0 to 3 use the pattern that \`#BM\` chooses. Types 4 to 7 use the border that
\`#BE\` chooses, which is border 112 in this picture.

![Bar types 0 to 7](../images/bars.png)

On the monochrome eDIPs, one more operand follows the type. For types 0 and 1 it is the pattern. For types 2 and 3 it is
the width of the marker.

![Monochrome bar types 0 to 3](../images/mono-bars.png)

## Scripts

The operand \`script\` of [\`WinFont\`](directives.md#winfont) is the number of a Windows character set. It decides which
character each code of the font gets. For example, script 204 puts Cyrillic letters at the codes from 192 on.

The code pages for Japanese, Korean and Chinese use two bytes for most characters. A display has one byte for each
character, so a script cannot give you those characters. Use [\`CodeTable: "auto"\`](../guide/text.md) for them.

| Script | Name in Windows | Code page |
|---|---|---|
${scripts.join('\n')}
`;
}

export async function defaultsPage() {
  const files = [['docs/reference/defaults.md', page()]];
  for (const [name, picture] of Object.entries(PICTURES)) files.push([`docs/images/${name}.png`, await draw(picture)]);
  return files;
}
