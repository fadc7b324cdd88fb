import type { Argument, Statement } from '../../../grammar/syntax.js';
import { directiveOf, isSystemMacro, MACRO_KINDS, type MacroKind } from '../../displays/kinds.js';
import { requireTarget } from '../../displays/targets/index.js';
import { concat } from '../../support/bytes.js';
import { cp1252Code } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { type Text, withoutEmojiSelectors } from '../code-tables/typed.js';
import { SourceError, withErrorSpan } from '../diagnostics/diagnostics.js';
import { evaluateWithin } from '../expressions/evaluate.js';
import { evaluateText, withFixedCodes } from '../expressions/text.js';
import type { Pass, Scope } from '../pass.js';
import type { Definition } from '../program/definitions.js';
import { warnIfUnsupported } from '../program/target-choice.js';
import { baseNameOf } from '../source/find-file.js';
import { type Arguments, type Directive, setting } from './arguments.js';

const MAX_BAUD = 4_000_000;

export function nameTarget(scope: Scope, statement: Statement & { name: string; args: Argument[] }): void {
  const { targetChoice, sources, reporter } = scope;
  targetChoice.markFailed();
  const named = withErrorSpan(statement, () => requireTarget(statement.name));
  if (targetChoice.target && targetChoice.target.name !== named.name) {
    const other = targetChoice.place
      ? `line ${targetChoice.place.line.number} of ${targetChoice.place.line.file}`
      : '--target';
    const message = `this names the ${named.name}, but ${other} names the ${targetChoice.target.name}`;
    throw new SourceError(statement, message, 'name the same display in both places, or remove one of the two names');
  }
  warnIfUnsupported(reporter, sources.place(statement), statement.name, named);
  const { titleLength } = targetChoice.choose(named, sources.place(statement));
  const typed = withFixedCodes(evaluateText(scope, statement.args), 'the title', cp1252Code);
  const title = scope.codes.bytesOf(typed, { page: 0 });
  const place = sources.place(statement.args[0] ?? statement);
  if (title.length > titleLength) {
    const message = `the title has ${title.length} characters, and is cut to ${titleLength}`;
    reporter.warn('title', place, message, 'shorten the title');
  }
  if (title.some((byte) => byte < 32))
    reporter.warn(
      'title',
      place,
      'the control characters in the title are stored as spaces',
      'remove the control characters',
    );
  targetChoice.title = title.subarray(0, titleLength).map((byte) => Math.max(byte, 32));
}

export function mapCharacters(scope: Scope, statement: Statement & { type: 'codeMapping' }): void {
  const codeTable = scope.codes.current?.codes;
  if (scope.codes.isAutomatic) {
    const message = 'CodeTable: "auto" assigns the codes itself, so you cannot set them here';
    throw new SourceError(statement, message, 'remove this line, or open a numbered table before this line');
  }
  if (!codeTable)
    throw new SourceError(statement, 'no code table is open', 'put a line such as CodeTable: 1 before this one');
  const typed = [...statement.characters];
  // An emoji's selector needs no code, but a source may give it one.
  const characters = typed.length === statement.args.length ? typed : [...withoutEmojiSelectors(statement.characters)];
  if (characters.length !== statement.args.length) {
    const message = `there are ${plural(characters.length, 'character')} but ${plural(statement.args.length, 'code')}`;
    const fix = 'give each character one code. If the characters look wrong, pass --encoding';
    throw new SourceError(statement, message, fix);
  }
  const codes = statement.args.map((code) => evaluateWithin(scope, code, 'the code', 0, 255));
  for (const [index, character] of characters.entries()) codeTable.set(character, codes[index]);
}

async function selectCodeTable({ codes, conversions }: Pass, args: Arguments): Promise<void> {
  const table = args.peek();
  // One quoted character is a number.
  if (table?.type !== 'quoted' || table.text.length === 1)
    return codes.selectNumber(args.number('the code table', 0, 255));
  withErrorSpan(table, () => codes.selectName(args.quoted('the code page')));
  // The codes are known only after the last line, so there will be a second pass.
  if (codes.isAutomatic) await conversions.keepResults();
}

export function serialPort(name: string): Directive {
  return {
    usage: 'baud',
    run({ settings }, args): void {
      settings.upload.port = name.toUpperCase();
      if (args.peek()) settings.upload.baud = args.number('the baud rate', 1, MAX_BAUD);
    },
  };
}

function usbPort({ settings }: Pass, args: Arguments): void {
  if (args.peek()?.type !== 'quoted') settings.upload.baud = args.number('the baud rate', 1, MAX_BAUD);
  settings.upload.usbDevice = args.peek() ? args.quoted('the device name') : '';
}

/** These directives have no effect: `edipc flash` always verifies, and a build never starts a simulator. */
const ACCEPTED: Directive = { usage: '', run: (_, args): void => void args.rest() };

export const GENERAL_DIRECTIVES: Record<string, Directive> = {
  Include: {
    usage: '<file>',
    run({ sources }, args): void {
      const path = args.path();
      args.end();
      sources.include(sources.find(path));
    },
  },
  Path: {
    usage: '<folder>',
    run: ({ sources }, args): void => sources.setSearchPath(args.path().path),
  },
  Destination: {
    usage: '<file>',
    run({ settings }, args): void {
      settings.destination = args.path().path;
    },
  },
  CodeTable: { usage: '0..255, "auto" or a code page such as "cp1251"', run: selectCodeTable },
  USB: { usage: '[baud,] "device"', run: usbPort },
  AutoScan: setting('AutoScan', 0, 1, ({ settings }, value) => {
    settings.upload.autoScan = value === 1;
  }),
  RS485Adr: setting('the address', 0, 255, ({ settings }, value) => {
    settings.upload.address = value;
  }),
  Verify: ACCEPTED,
  Simulation: ACCEPTED,
  Info: {
    usage: '',
    run({ reporter }, args): void {
      args.rest();
      reporter.warn(
        'ignored-directive',
        args.place,
        'the meaning of Info is not known, so it is ignored',
        'remove this line',
      );
    },
  },
};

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

export function storeString({ codes, definitions }: Scope, definition: Definition, text: Text): void {
  definition.text = text;
  const bytes = codes.bytesOf(text, { page: definition.page, definition });
  if (bytes.includes(0))
    throw new InputError(
      'a string cannot contain the byte 0, because that byte marks the end of a string',
      'remove the byte 0',
    );
  definitions.store(definition, concat([bytes, Uint8Array.of(0)]));
}

function defineString(pass: Pass, args: Arguments): void {
  const address = args.address('string');
  pass.translations.checkString(args.span, address.number, address.constant);
  const definition = pass.definitions.define(address, args.place);
  const text = evaluateText(pass, [args.next('the text'), ...args.rest()]);
  withErrorSpan(args.span, () => storeString(pass, definition, text));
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
  Translations: {
    usage: '<file>',
    // Loaded on demand, with the CSV library, so that other projects start no slower.
    run: async (pass, args): Promise<void> =>
      (await import('../translations/directive.js')).defineTranslations(pass, args),
  },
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
