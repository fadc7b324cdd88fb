/**
 * Turns typed characters into the codes that a display's fonts use. A `CodeTable:` line selects a numbered table, a
 * code page or "auto". Under "auto" one pass collects the characters, a plan gives each a code
 * (code-plan.ts), and the next pass writes those codes.
 */
import { NO_BYTES } from '../../support/bytes.js';
import { codePage } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import type { Definition } from '../program/definitions.js';
import { type CodePlan, codesOn } from './code-plan.js';
import { AUTO } from './font-characters.js';
import { automaticIn, isTyped, type Text, type Typed } from './typed.js';

export interface CodeTable {
  /** A code page or "auto". A numbered table has no name, and characters that it lacks keep their CP1252 codes. */
  name?: string;
  codes: Map<string, number>;
}

/** The pages on which a text is shown. With a definition, these are all pages that find that definition. */
export interface TextUser {
  page: number | 'all';
  definition?: Definition;
}

/** A question mark, which is used until the next pass has a code for the character. */
const UNPLANNED = 0x3f;

export function tableOfCodePage(name: string): CodeTable {
  const characters = codePage(name);
  if (!characters) {
    const fix = 'use "auto", or a code page with one byte per character, such as "cp1250", "cp1251" or "cp437"';
    throw new InputError(`"${name}" is not a code page that a display can use`, fix);
  }
  const codes = new Map(characters.flatMap((character, code) => (character ? [[character, code] as const] : [])));
  // CP437 has no euro sign, but the displays' own fonts have one at 128.
  if (characters.join() === codePage('cp437')?.join()) codes.set('€', 128);
  return { name, codes };
}

/** Which code each typed character gets. */
export class CodeTables {
  private readonly numbered = new Map<number, CodeTable>();
  current?: CodeTable;
  /** Some line has selected "auto". */
  needsPlan = false;
  /** The texts under "auto", whose characters need codes in the next plan. */
  readonly uses: (TextUser & { characters: Typed[] })[] = [];

  /** `plan` has the codes of "auto", as the pass before this one found them. */
  constructor(readonly plan?: CodePlan) {}

  get isAutomatic(): boolean {
    return this.current?.name === AUTO;
  }

  /** Table 0 means no table. */
  selectNumber(number: number): void {
    if (number > 0 && !this.numbered.has(number)) this.numbered.set(number, { codes: new Map() });
    this.current = this.numbered.get(number);
  }

  selectName(name: string): void {
    this.current = name.toLowerCase() === AUTO ? { name: AUTO, codes: new Map() } : tableOfCodePage(name);
    this.needsPlan ||= this.isAutomatic;
  }

  bytesOf(text: Text, user: TextUser): Uint8Array {
    if (text.length === 0) return NO_BYTES;
    const characters = automaticIn(text);
    if (characters.length > 0) this.uses.push({ ...user, characters });
    const codes = this.plan && codesOn(this.plan, user.page === 'all' ? 0 : user.page);
    // Uint8Array.from with a function is many times slower on a long text.
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) {
      const unit = text[index];
      bytes[index] = isTyped(unit) ? (unit.code ?? codes?.get(unit.character) ?? UNPLANNED) : unit;
    }
    return bytes;
  }
}
