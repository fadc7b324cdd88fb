import { listOf } from '../support/words.js';
import type { Definition } from './definitions.js';
import type { Place } from './diagnostics.js';
import type { Reporter } from './reporter.js';

const MOST_NAMES = 15;

export const standInName = (file: string): string => `<built-in>/${file}`;

/** Gathers the vendor's files that edipc stood in for, to say so once. */
export class StandIns {
  private readonly used = new Map<string, { name: string; place: Place }>();
  private inTurn?: (action: () => void) => void;

  constructor(private readonly reporter: Reporter) {}

  /** The files that one of our own includes names go under that include's name. */
  add(name: string, place: Place): void {
    if (place.line.builtIn || this.used.has(name.toLowerCase())) return;
    this.inTurn ??= this.reporter.keepTurn();
    this.used.set(name.toLowerCase(), { name, place });
  }

  report(definitions: readonly Definition[]): void {
    const isPinned = (name: string): boolean => {
      const objects = definitions.filter(({ place }) => place.line.file === standInName(name));
      return objects.length > 0 && objects.every((object) => object.isPinned);
    };
    const used = [...this.used.values()].filter(({ name }) => !isPinned(name));
    if (used.length === 0) return;
    const names = used.map(({ name }) => name);
    const shown =
      names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES - 1), `${names.length - MOST_NAMES + 1} more`] : names;
    const parts = [
      `${listOf(shown)} ${names.length > 1 ? "were not found, so edipc's own stand-ins are" : "was not found, so edipc's own stand-in is"} used`,
      names.some((name) => /^default_pictures/i.test(name)) &&
        'the picture numbers in default_pictures.kmi are a guess',
      "-I can point at the vendor's files",
      names.some((name) => !/^default_constant/i.test(name)) &&
        "edipc adopt can take the vendor's objects from an image that KitEditor built",
    ];
    this.inTurn?.(() => this.reporter.note('default-used', used[0].place, parts.filter(Boolean).join('; ')));
  }
}
