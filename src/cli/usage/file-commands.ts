import { type Command, InvalidArgumentError, Option } from 'commander';
import { pair, size, whole } from './parse-values.js';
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
