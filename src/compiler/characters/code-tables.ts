import { NO_BYTES } from '../../support/bytes.js';
import { codePage } from '../../support/code-pages.js';
import { InputError } from '../../support/errors.js';
import type { Definition } from '../definitions.js';
import { type CodePlan, codesOn } from './code-plan.js';
import { AUTO } from './font-characters.js';
import { automaticIn, isTyped, type Text, type Typed } from './typed.js';

export interface CodeTable {
  /** A code page or "auto". A numbered table has none, and leaves the characters that it lacks their CP1252 codes. */
  name?: string;
  codes: Map<string, number>;
}

/** Where a text's bytes have to be right: on a page, and with a definition on each page that sees it. */
export interface TextUser {
  page: number | 'all';
  definition?: Definition;
}

/** Stands in until the next pass has given the character a code. */
const UNPLANNED = 0x3f;

export function tableOfCodePage(name: string): CodeTable {
  const characters = codePage(name);
  if (!characters) {
    const fix = 'use "auto", or a code page of one byte a character, such as "cp1250", "cp1251" or "cp437"';
    throw new InputError(`"${name}" is no code page that a display can use`, fix);
  }
  const codes = new Map(characters.flatMap((character, code) => (character ? [[character, code] as const] : [])));
  // Where the displays' own fonts have it.
  if (characters.join() === codePage('cp437')?.join()) codes.set('€', 128);
  return { name, codes };
}

/** Which code each typed character gets. */
export class CodeTables {
  private readonly numbered = new Map<number, CodeTable>();
  private selected?: CodeTable;
  private hasBeenAutomatic = false;
  /** What the next plan has to provide for. */
  readonly uses: (TextUser & { characters: Typed[] })[] = [];

  /** `plan` has the codes of "auto", as the pass before this one found them. */
  constructor(readonly plan?: CodePlan) {}

  get current(): CodeTable | undefined {
    return this.selected;
  }

  get isAutomatic(): boolean {
    return this.selected?.name === AUTO;
  }

  get needsPlan(): boolean {
    return this.hasBeenAutomatic;
  }

  /** 0 is none. */
  selectNumber(number: number): void {
    if (number > 0 && !this.numbered.has(number)) this.numbered.set(number, { codes: new Map() });
    this.selected = this.numbered.get(number);
  }

  selectName(name: string): void {
    this.selected = name.toLowerCase() === AUTO ? { name: AUTO, codes: new Map() } : tableOfCodePage(name);
    this.hasBeenAutomatic ||= this.isAutomatic;
  }

  bytesOf(text: Text, user: TextUser): Uint8Array {
    if (text.length === 0) return NO_BYTES;
    const characters = automaticIn(text);
    if (characters.length > 0) this.uses.push({ ...user, characters });
    const codes = this.plan && codesOn(this.plan, user.page === 'all' ? 0 : user.page);
    return Uint8Array.from(text, (unit) =>
      isTyped(unit) ? (unit.code ?? codes?.get(unit.character) ?? UNPLANNED) : unit,
    );
  }
}
