// The program while it is being made. Each directive adds a Definition, and each command adds bytes to the open macro.
// A Definition is an entry of the image together with its place in the source, which the checks need.

import type { Span } from '../../../grammar/syntax.js';
import type { Instruction } from '../../displays/commands/instruction.js';
import { type Address, type Kind, keyOf, labelOf, type MacroKind } from '../../displays/kinds.js';
import { findOnPage } from '../../displays/rules/macro-flow.js';
import { openFont, type StoredFont } from '../../formats/stored-font.js';
import type { Entry } from '../../image/program.js';
import { ByteWriter, NO_BYTES } from '../../support/bytes.js';
import type { KnownFont } from '../code-tables/advice.js';
import type { TextUser } from '../code-tables/code-tables.js';
import type { FontCharacters } from '../code-tables/font-characters.js';
import type { Text } from '../code-tables/typed.js';
import { fileAndLine, type Place, SourceError, type SourceLine } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { MacroExport } from '../outputs/exports.js';
import type { Recipe } from './recipe.js';

export interface PlacedInstruction extends Instruction {
  place: Place;
  /** The macros and objects that the command names. */
  references: Address[];
  /** For each argument, the constant that was typed there, if the argument is nothing more than that. */
  names?: ((Span & { name: string }) | undefined)[];
  /** Its `data`, as it was typed. */
  text: Text;
  /** A number that stands between the operands and a quoted text. */
  leadingNumber?: { place: Place; isDecimal: boolean };
  /** A `Bytes:` line follows, which may hold more of its data. */
  isContinued?: boolean;
}

export interface Macro {
  /** Undefined if the line that opens the macro has an error. */
  definition?: Definition;
  body: ByteWriter;
  instructions: PlacedInstruction[];
  /** The line that wrote each part of the body, by the offset of that part. */
  lines: Map<number, SourceLine>;
  export?: MacroExport;
}

export interface Definition extends Entry {
  place: Place;
  /** The constant that gave its number, as in `Macro: MnMain`. */
  constant?: string;
  /** The constant that gave its page, as in `Macro: MnMain[LANG_DE]`. */
  pageConstant?: string;
  /** Its directive had an error, so it has no data. */
  failed: boolean;
  macro?: Macro;
  /** What an object is made from. */
  recipe?: Recipe;
  /** Its data was made by KitEditor, and comes from the adopted folder. */
  isPinned?: boolean;
  /** A string, as it was typed. */
  text?: Text;
  /** What a font draws, where that is known. */
  characters?: FontCharacters;
  /** The codes that a WinFont under `CodeTable: "auto"` covers. */
  automaticCodes?: ReadonlySet<number>;
  /** The characters of an "auto" font that its typeface does not have. */
  lacking?: { face: string; characters: string[] };
  /**
   * Copies of an "auto" font on page 0, with the codes of other pages. A copy is stored unless its page has its own
   * font.
   */
  forPages?: Definition[];
}

/** The objects, strings and macros that a project has defined so far. */
export class Definitions {
  /** In source order. */
  private readonly table = new Map<string, Definition>();
  /** By their data, since a stand-in font gets new data when characters are left out of it. */
  private readonly fonts = new Map<Uint8Array, StoredFont>();
  /** The kinds of macro that each constant opened, by its name in upper case. */
  readonly macroNames = new Map<string, MacroKind[]>();
  private openMacro?: Macro;
  /** The size of all data made so far, including data that was later replaced. */
  bytes = 0;

  constructor(private readonly reporter: Reporter) {}

  get all(): Definition[] {
    const all: Definition[] = [];
    for (const definition of this.table.values()) {
      all.push(definition);
      if (definition.forPages) all.push(...definition.forPages.filter((copy) => !this.table.has(keyOf(copy))));
    }
    return all;
  }

  count(data: { length: number }): void {
    this.bytes += data.length;
  }

  /** Starts a definition, which counts as failed until it has its data. */
  define(address: Address, place: Place): Definition {
    const key = keyOf(address);
    const earlier = this.table.get(key)?.place.line;
    // Replacing a default font with the user's own is not a mistake.
    if (earlier && !earlier.builtIn) {
      const message = `${labelOf(address)} is defined twice, so this definition replaces the one at ${fileAndLine(earlier)}`;
      this.reporter.warn('duplicate', place, message, 'give one of the two definitions another number');
    }
    const definition = { ...address, data: NO_BYTES, place, failed: true };
    this.table.delete(key);
    this.table.set(key, definition);
    return definition;
  }

  store(definition: Definition, data: Uint8Array): void {
    Object.assign(definition, { data, failed: false });
    this.count(data);
  }

  /** Opens a macro for the commands that follow. They are checked even if the opening line has an error. */
  beginMacro(): Macro {
    this.openMacro = { body: new ByteWriter(), instructions: [], lines: new Map() };
    return this.openMacro;
  }

  nameMacro(name: string, kind: MacroKind): void {
    const key = name.toUpperCase();
    this.macroNames.set(key, [...new Set([...(this.macroNames.get(key) ?? []), kind])]);
  }

  /** The page and the macro whose codes a command's text must use. */
  get textUser(): TextUser {
    const definition = this.openMacro?.definition;
    return { page: definition?.page ?? 0, definition };
  }

  requireMacro(span: Span): Macro {
    if (this.openMacro) return this.openMacro;
    throw new SourceError(
      span,
      'this command is not inside a macro',
      'start a macro before the command, with a line such as Macro: 0',
    );
  }

  /** What a display finds under this number while it is on `page`. An empty macro is given only if there is no other. */
  visible(kind: Kind, number: number, page: number): Definition | undefined {
    const own = this.table.get(keyOf({ kind, number, page }));
    // An empty macro is not stored, so it does not hide the macro on page 0.
    const stored = own?.macro?.body.length === 0 ? undefined : own;
    const found =
      findOnPage(page, (each) => (each === page ? stored : this.table.get(keyOf({ kind, number, page: each })))) ?? own;
    return found?.forPages?.find((copy) => copy.page === page) ?? found;
  }

  fontOf(definition: Definition): StoredFont {
    const font = this.fonts.get(definition.data) ?? openFont(definition.data);
    this.fonts.set(definition.data, font);
    return font;
  }

  knownFont(definition: Definition): KnownFont {
    const { number, characters } = definition;
    return { number, characters, has: (code) => this.fontOf(definition).width(code) > 0 };
  }

  /**
   * Closes the macros, and gives everything that the image stores. Empty macros are left out, as the vendor's compiler
   * does.
   */
  finish(): Definition[] {
    for (const definition of this.table.values())
      if (definition.macro) definition.data = definition.macro.body.finish();
    return this.all.filter(({ data }) => data.length > 0);
  }
}
