import type { PictureOptions } from '../../assets/pictures/options.js';
import type { RleMode } from '../../formats/g16.js';
import type { Place } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Settings } from '../options.js';
import { type Directive, setting } from './arguments.js';

function changeOptions(settings: Settings, options: Partial<PictureOptions>): void {
  settings.pictures = { ...settings.pictures, ...options };
}

export function warnOfCompress(reporter: Reporter, place: Place): void {
  const message = "frames are stored whole: the vendor's difference frames are not known";
  reporter.warn('ignored-directive', place, message, 'remove it; DoRLE still saves memory');
}

function option(
  name: string,
  most: number,
  read: (value: number) => Partial<PictureOptions>,
): Record<string, Directive> {
  return { [name]: setting(name, 0, most, ({ settings }, value) => changeOptions(settings, read(value))) };
}

export const OPTION_DIRECTIVES: Record<string, Directive> = {
  MaxSize: {
    usage: 'width, height, proportional',
    run({ settings }, args): void {
      const maxSize = { width: args.number('the width', 1, 0xffff), height: args.number('the height', 1, 0xffff) };
      changeOptions(settings, {
        maxSize,
        proportional: !args.peek() || args.number('proportional', 0, 1) === 1,
      });
    },
  },
  MaxColorDepth: {
    usage: '1, 4, 8 or 16',
    run({ settings }, args): void {
      const bits = args.number('the depth', 0, 255);
      if (bits !== 1 && bits !== 4 && bits !== 8 && bits !== 16)
        throw args.error(args.span, `a picture cannot have ${bits} bits a pixel`);
      changeOptions(settings, { maxDepth: bits });
    },
  },
  // SvgSize and SvgColor are edipc's own directives, since KitEditor cannot read SVG.
  SvgSize: {
    usage: 'width, height',
    run({ settings }, args): void {
      const svgSize = { width: args.number('the width', 0, 0x7fff), height: args.number('the height', 0, 0x7fff) };
      changeOptions(settings, { svgSize });
    },
  },
  SvgColor: {
    usage: 'red, green, blue',
    run({ settings }, args): void {
      const [red, green, blue] = ['red', 'green', 'blue'].map((channel) => args.number(channel, 0, 255));
      changeOptions(settings, { svgColor: (red << 16) | (green << 8) | blue });
    },
  },
  ...option('Dithering', 3, (dithering) => ({ dithering })),
  ...option('MakeTransparent', 9, (makeTransparent) => ({ makeTransparent })),
  ...option('RemoveBorder', 4, (removeBorder) => ({ removeBorder })),
  ...option('AlphaThreshold', 255, (alphaThreshold) => ({ alphaThreshold })),
  ...option('DoGamma', 1, (value) => ({ gamma: value === 1 })),
  ...option('DoRLE', 2, (value) => ({ rle: value as RleMode })),
  Compress: setting('Compress', 0, 1, ({ settings, pins, reporter }, value, args) => {
    changeOptions(settings, { compress: value === 1 });
    // In an adopted project, the warning comes at each animation that is not pinned instead.
    if (value === 1 && !pins.areInUse) warnOfCompress(reporter, args.place);
  }),
};
