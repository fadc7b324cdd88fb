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
  return `# Defaults

<!-- Generated by npm run generate. -->

What the [default includes](../guide/moving-from-kiteditor.md#the-default-includes) give. Names and numbers are the vendor's. The
pictures show edipc's stand-ins, as \`edipc preview\` draws them.

## Constants

From \`default_constant.kmi\`:

| Displays | Names | Values |
|---|---|---|
| All | \`XPIXEL\` \`YPIXEL\` | The screen's width and height |
| All | \`XMAX\` \`YMAX\` | One less |
${[
  ...constantRows(
    'All',
    tft.filter(isCommon).filter(({ name }) => !/^[XY]/.test(name)),
  ),
  ...constantRows('TFTs', own(tft)),
  ...constantRows('Monochrome', own(mono)),
].join('\n')}

It also opens this [code table](../guide/text.md):

| Character | ${[...FONT_LETTERS.keys()].join(' | ')} |
|${'---|'.repeat(FONT_LETTERS.size + 1)}
| Code | ${[...FONT_LETTERS.values()].join(' | ')} |

## Colours

Colour 0 is \`TRANSPARENT\`, and \`NOCHANGE\` keeps a colour as it is. \`#FP number, red, green, blue\` sets any of 1..32.

![The colours 1 to 16](../images/colors.png)

## Fonts

From \`default_font.kmi\`. The number in a name is its height. The \`BIGZIF\` fonts have figures and a few signs.

| Displays | Names | Numbers |
|---|---|---|
${Object.entries({ TFTs: TFT, 'Monochrome eDIPs': MONO, KIT240: KIT })
  .flatMap(([displays, target]) => constantRows(displays, constantsOf('default_font.kmi', target)))
  .join('\n')}

![The fonts of the TFTs](../images/fonts.png)

## Patterns

For \`#RM\`, \`#RO\`, \`#GM\` and \`#BM\`. On the TFTs they come from \`default_pattern.kmi\`, and \`#FM\` colours them.

![Patterns 1 to 20](../images/patterns.png)

The monochrome displays have theirs in ROM:

![Monochrome patterns 0 to 15](../images/mono-patterns.png)

## Borders

For \`#RE\`, \`#AE\` and \`#BE\`, from \`default_border.kmi\`. 1..20 and 31 take the colours of \`#FR\`, or for keys of \`#FE\`. 31
and 32 have a second state for a pressed key, and those from 101 on are for bars.

![The borders](../images/borders.png)

The monochrome eDIPs have frames in ROM, for \`#RR\`, \`#RT\` and \`#AE\`:

![Monochrome frames 1 to 18](../images/mono-frames.png)

## Bar types

The \`type\` of \`#BR\`, \`#BL\`, \`#BO\` and \`#BU\`, each at 60 of 100. On the TFTs \`#FB\` colours them; 0..3 take the pattern of
\`#BM\`, and 4..7 the border of \`#BE\`, here 112.

![Bar types 0 to 7](../images/bars.png)

On the monochrome eDIPs the operand after the type is the pattern for types 0 and 1, and the marker's width for 2 and 3.

![Monochrome bar types 0 to 3](../images/mono-bars.png)

## Scripts

The script of a [\`WinFont\`](../guide/pictures-and-fonts.md#outline-fonts) is a Windows character set. Of a code page with two bytes a
character, only the single bytes can be drawn; [\`CodeTable: "auto"\`](../guide/text.md#any-language) has no such limit.

| Script | Windows' name | Code page |
|---|---|---|
${scripts.join('\n')}
`;
}

export async function defaultsPage() {
  const files = [['docs/reference/defaults.md', page()]];
  for (const [name, picture] of Object.entries(PICTURES)) files.push([`docs/images/${name}.png`, await draw(picture)]);
  return files;
}
