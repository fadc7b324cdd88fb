import { ByteWriter, concat } from '../../support/bytes.js';
import { directiveOf, isSystemMacro, MACRO_KINDS, type MacroKind } from '../../targets/kinds.js';
import type { Build, Definition } from '../build.js';
import { requireMacro } from '../command.js';
import { SourceError } from '../diagnostics.js';
import { baseNameOf } from '../find-file.js';
import { evaluateText } from '../text.js';
import type { Arguments, Directive } from './arguments.js';

/** Takes the commands that follow. If its header turns out wrong, they are still checked. */
export function openUnnamedMacro(build: Build): Definition['macro'] {
  build.openMacro = { body: new ByteWriter(), instructions: [], export: build.exporting.macros };
  return build.openMacro;
}

function macroDirective(kind: MacroKind): Directive {
  return {
    usage: isSystemMacro(kind) ? '' : 'number[page]',
    run(build, args): void {
      const macro = openUnnamedMacro(build);
      Object.assign(build.define(args.address(kind), args.span), { macro, failed: false });
    },
  };
}

function defineString(build: Build, args: Arguments): void {
  const definition = build.define(args.address('string'), args.span);
  const text = evaluateText(build, [args.next('the text'), ...args.rest()]);
  if (text.includes(0)) throw new SourceError(args.span, 'a string cannot hold the byte 0, which ends it', 'remove it');
  definition.data = concat([text, Uint8Array.of(0)]);
  definition.failed = false;
  build.consumed.outputBytes += text.length;
}

function exportMacros(build: Build, args: Arguments): void {
  const forms = args.number('ExportMacro', 0, 3);
  const type = args.peek()?.type === 'quoted' ? args.quoted('the C type') : 'unsigned char';
  const file = args.peek() && baseNameOf(args.path().path).replace(/\.(h|bin)$/i, '');
  build.exporting.macros = { forms, type, file };
}

export const MACRO_DIRECTIVES: Record<string, Directive> = {
  ...Object.fromEntries(MACRO_KINDS.map((kind) => [directiveOf(kind), macroDirective(kind)])),
  String: { usage: 'number[page] "text"', run: defineString },
  ExportMacro: { usage: '0..3 [, "C type"] [, <file>]', run: exportMacros },
  Bytes: {
    usage: 'bytes...',
    run(build, args): void {
      const bytes = evaluateText(build, args.rest());
      requireMacro(build, args.span).body.bytes(bytes);
      build.consumed.outputBytes += bytes.length;
    },
  },
};
