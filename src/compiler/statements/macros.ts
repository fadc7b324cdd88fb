import { directiveOf, isSystemMacro, MACRO_KINDS, type MacroKind } from '../../displays/kinds.js';
import { concat } from '../../support/bytes.js';
import { SourceError } from '../diagnostics/diagnostics.js';
import { evaluateText } from '../expressions/text.js';
import type { Pass, Scope } from '../pass.js';
import { baseNameOf } from '../source/find-file.js';
import type { Arguments, Directive } from './arguments.js';

function macroDirective(kind: MacroKind): Directive {
  return {
    usage: isSystemMacro(kind) ? '' : 'number[page]',
    run({ definitions, exports }, args): void {
      const macro = definitions.beginMacro();
      const number = args.peek();
      if (number?.type === 'name') definitions.nameMacro(number.name, kind);
      macro.export = exports.macros;
      macro.definition = Object.assign(definitions.define(args.address(kind), args.place), { macro, failed: false });
    },
  };
}

function defineString(scope: Scope, args: Arguments): void {
  const definition = scope.definitions.define(args.address('string'), args.place);
  definition.text = evaluateText(scope, [args.next('the text'), ...args.rest()]);
  const text = scope.codes.bytesOf(definition.text, { page: definition.page, definition });
  if (text.includes(0)) throw new SourceError(args.span, 'a string cannot hold the byte 0, which ends it', 'remove it');
  scope.definitions.store(definition, concat([text, Uint8Array.of(0)]));
}

function exportMacros({ exports }: Pass, args: Arguments): void {
  const forms = args.number('ExportMacro', 0, 3);
  const type = args.peek()?.type === 'quoted' ? args.quoted('the C type') : 'unsigned char';
  const file = args.peek() && baseNameOf(args.path().path).replace(/\.(h|bin)$/i, '');
  exports.macros = { forms, type, file };
}

export const MACRO_DIRECTIVES: Record<string, Directive> = {
  ...Object.fromEntries(MACRO_KINDS.map((kind) => [directiveOf(kind), macroDirective(kind)])),
  String: { usage: 'number[page] "text"', run: defineString },
  ExportMacro: { usage: '0..3 [, "C type"] [, <file>]', run: exportMacros },
  Bytes: {
    usage: 'bytes...',
    run(scope: Scope, args): void {
      const bytes = scope.codes.bytesOf(evaluateText(scope, args.rest()), scope.definitions.textUser);
      const { body, instructions, lines } = scope.definitions.requireMacro(args.span);
      if (bytes.length > 0) lines.set(body.length, args.place.line);
      body.bytes(bytes);
      const last = instructions.at(-1);
      if (last) last.isContinued = true;
      scope.definitions.count(bytes);
    },
  },
};
