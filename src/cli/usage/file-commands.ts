import { type Command, InvalidArgumentError, Option } from 'commander';
import { color, interval, positive, zone } from './dial-values.js';
import { pair, repeated, size, whole } from './parse-values.js';
import { LAYOUT, readsSource, targetOption } from './shared-options.js';

export function addProjectCommands(program: Command): void {
  program
    .command('init')
    .description('write a small working project with a Makefile')
    .argument('<dir>')
    .addOption(targetOption('the display').makeOptionMandatory())
    .option('-f, --force', 'overwrite files that are there')
    .action(async (folder, options) => (await import('../init.js')).init(folder, options));

  readsSource(
    program
      .command('adopt')
      .description("learn from KitEditor's last image of a project, so that builds give the same bytes")
      .argument('<source>')
      .argument('<image>', 'the .DF or .EEP that KitEditor built from it'),
  ).action(async (source, image, options) => (await import('../adopt.js')).adopt(source, image, options));

  program
    .command('convert')
    .description('convert a picture or a font')
    .argument('<in>', 'a picture, or an FXT, BDF, PCF, G16, TrueType, OpenType, OTB or WOFF font')
    .argument('<out>', 'a .g16, .blh, .fxt, .png or .bmp')
    .option('--max-size <WxH>', 'as MaxSize', size)
    .addOption(new Option('--depth <bits>', 'as MaxColorDepth').choices(['1', '4', '8', '16']))
    .option('--dithering <n>', 'as Dithering', whole(0, 3))
    .option('--transparent <n>', 'as MakeTransparent', whole(0, 9))
    .option('--svg-size <WxH>', 'as SvgSize', (text) => {
      const [width, height] = pair(text, /[x,]/i, 'WIDTHxHEIGHT', 0, 0x7fff);
      return { width, height };
    })
    .option('--svg-color <RRGGBB>', 'as SvgColor, in hexadecimal', (text) => {
      if (/^[#$]?[\da-f]{6}$/i.test(text)) return Number.parseInt(text.slice(-6), 16);
      throw new InvalidArgumentError('Give six hexadecimal digits, such as FF8000.');
    })
    .option('--size <dots>', 'the height of an outline font', whole(1, 512))
    .option('--chars <first-last>', 'the codes to draw, as in WinFont (default: 32-255)', (text) =>
      pair(text, /-/, '32-127', 0, 0x10ffff),
    )
    .option('--script <n>', 'as in WinFont (default: 0)', whole(-255, 255))
    .action(async (input, output, options) => (await import('../convert.js')).convert(input, output, options));

  program
    .command('dial')
    .description("draw an instrument's face and needle, and print the line that uses them")
    .requiredOption('-o, --output <face.svg>', 'the face; the needle goes beside it, as face-needle.svg')
    .option('--size <dots>', 'the width and height', whole(48, 480), 160)
    .addOption(new Option('--range <low..high>', 'the scale').argParser(interval).default(interval('0..100'), '0..100'))
    .option('--sweep <degrees>', 'the angle that the scale covers', whole(30, 360), 270)
    .option('--step <value>', 'from one main tick to the next (default: a round one)', positive)
    .option('--minor <parts>', 'into how many parts minor ticks cut a step; 1 for none', whole(1, 20))
    .option('--zone <low..high:color>', 'a coloured band, such as 80..100:red; may be repeated', repeated(zone))
    .option('--caption <text>', 'under the pivot, such as the unit')
    .addOption(new Option('--theme <name>', 'the default colours').choices(['dark', 'light']).default('dark'))
    .option('--face-color <color>', 'RRGGBB, or a name such as white', color)
    .option('--text-color <color>', 'of the figures, ticks and rim', color)
    .option('--needle-color <color>', 'of the needle', color)
    .option('--background <color>', "the screen's colour, for a smooth rim (default: transparent)", color)
    .option('--font <family|file>', 'of the figures and the caption', 'DejaVu Sans')
    .option('-f, --force', "replace another file that has the needle's name")
    .action(async (options) => (await import('../dial.js')).dial(options));
}

export function addReadingCommands(program: Command): void {
  program
    .command('inspect')
    .description('show what an image holds')
    .argument('<image>')
    .option('--json', 'print it as JSON')
    .option(...LAYOUT)
    .action(async (image, options) => (await import('../inspect.js')).inspect(image, options));

  program
    .command('diff')
    .description('show how two images differ; exit 1 if they do')
    .argument('<a>')
    .argument('<b>')
    .option(...LAYOUT)
    .action(async (a, b, options) => (await import('../diff.js')).diff(a, b, options));

  program
    .command('decompile')
    .description('write a project that builds back to an image')
    .argument('<image>')
    .requiredOption('-o, --output <dir>', 'the folder for the project')
    .option('-f, --force', 'overwrite files that are there')
    .option(...LAYOUT)
    .action(async (image, options) => (await import('../decompile.js')).decompile(image, options));
}
