import { isSystemMacro, type Kind, nounOf } from '../displays/kinds.js';
import type { Layout, Standing } from '../displays/layout/layout.js';
import { applyLayoutFile, LAYOUT_VERSION, type LayoutFile } from '../displays/layout/layout-file.js';
import { targetKeyOf } from '../displays/targets/index.js';
import type { Target } from '../displays/targets/target.js';
import type { ImageFile } from '../image/image-file.js';
import { titleInMemory } from '../image/memory.js';
import type { Program } from '../image/program.js';
import { preambleFields, usualPreamble } from '../image/write-image.js';
import { latin1Bytes, latin1Text, NO_BYTES } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { listOf } from '../support/words.js';
import { learnDataFlash } from './learn-data-flash.js';
import { learnEeprom } from './learn-eeprom.js';

function checkImage({ name, canLearnLayout, layout }: Target, file: ImageFile): void {
  if (targetKeyOf(file.targetName) !== targetKeyOf(name) || file.format !== layout.format)
    throw new InputError(
      `the image is a .${file.format} for the ${file.targetName}, but the source is for the ${name}`,
      'give the image that KitEditor built from this source',
    );
  if (!canLearnLayout)
    throw new InputError(
      `edipc does not know the image format of the ${name}, so it cannot learn the memory layout`,
      'use edipc preview, simulate and send, which do not depend on the layout',
    );
  if (file.unconfirmed)
    throw new InputError(
      'the image is marked "(unconfirmed layout)", so edipc built it, and the real layout cannot be learnt from it',
      'build the project in KitEditor, and adopt that image',
    );
  if (file.damage) throw file.damage;
}

function standingOf(layout: Layout, kind: Kind): Standing {
  if (layout.format === 'EEP') return layout.tables.find((table) => table.kind === kind)?.standing ?? 'unknown';
  return isSystemMacro(kind) ? layout.standing : (layout.blocks[kind]?.standing ?? 'unknown');
}

/** Notes that tell the user which kinds and pages have been measured, and which are still inferred or unknown. */
function standingNotes({ target, entries }: Program, learnt: Layout): string[] {
  const parts = target.kinds.map((kind) => ({
    name: isSystemMacro(kind) ? `the ${nounOf(kind)}` : `${nounOf(kind)}s`,
    before: standingOf(target.layout, kind),
    now: standingOf(learnt, kind),
    isUsed: entries.some((entry) => entry.kind === kind),
  }));
  const pages = learnt.format === 'DF' ? learnt.pages : [];
  for (const now of ['measured', 'inferred', 'unknown'] as const)
    for (const isUsed of [true, false]) {
      const numbers = [...pages.keys()].filter(
        (page) => page > 0 && pages[page].standing === now && entries.some((entry) => entry.page === page) === isUsed,
      );
      const name =
        numbers.length === pages.length - 1 ? 'pages' : `page${numbers.length > 1 ? 's' : ''} ${numbers.join(', ')}`;
      if (numbers.length > 0) parts.push({ name, before: 'inferred', now, isUsed });
    }
  const namesOf = (test: (part: (typeof parts)[number]) => boolean): string =>
    listOf(parts.filter(test).map(({ name }) => name));
  const measured = namesOf(({ before, now }) => now === 'measured' && before !== now);
  const undecided = namesOf(({ now, isUsed }) => now !== 'measured' && isUsed);
  const inferred = namesOf(({ now, isUsed }) => now === 'inferred' && !isUsed);
  const unknown = namesOf(({ now, isUsed }) => now === 'unknown' && !isUsed);
  const again = 'add such an object in KitEditor and adopt again';
  return [
    measured && `Measured: the place of ${measured}.`,
    undecided &&
      `Undecided: ${undecided}. The image does not contain them, or it fits more than one layout. Build this source in KitEditor and adopt again.`,
    inferred && `Still inferred: ${inferred}. To measure a place, ${again}.`,
    unknown && `Unknown, so edipc cannot build them: ${unknown}. To use them, ${again}.`,
  ].filter(Boolean);
}

const COMMAND = String.raw`#[A-Z]{2}[\d,$A-F]*;`;
/** The title is what stands between the line that names the display and the totals, but for commands and line ends. */
const AROUND_TITLE = new RegExp(
  String.raw`^(.*?program [^\r\n]+\r\n(?:[\r\n]|\x1bZT|${COMMAND})*)(.*?)((?:[\0\r\n]|${COMMAND})*#TP\d+,\$[\dA-F]+;.*)$`,
  's',
);

/**
 * Turns an image's preamble into a template, by replacing the title, the lengths and the CRC with fields such as
 * {title}.
 */
function learnPreamble({ bytes, records, regions }: ImageFile): { template: string; title: Uint8Array } {
  const [, head, title, tail] = AROUND_TITLE.exec(latin1Text(bytes, 0, records[0].start)) ?? [];
  const fields = preambleFields(NO_BYTES, regions);
  const field = (value: string, ...names: string[]): string => {
    const name = names.find((each) => fields[each] === value);
    return name ? `{${name}}` : value;
  };
  const template = `${head}{title}${tail}`
    .replace(/#TP\d+,\$[\dA-F]+;(?!.*#TP\d+,\$)/s, '#TP{length},{crc};')
    .replace(/(?<=#TP)\d+(?=,\$)/g, (value) => field(value, 'lengthD'))
    .replace(/(?<=#B[RLOU](?:\d+,){6})\d+/g, (value) => field(value, 'steps', 'records'));
  return { template, title: latin1Bytes(title.replaceAll('##', '#')) };
}

/** Fields for the layout file, with notes on them for the user. */
type Findings = { fields: Partial<LayoutFile>; notes: string[] };

function learnFields(program: Program, file: ImageFile, earlier?: LayoutFile): Findings | undefined {
  const { target } = program;
  const { template, title } = learnPreamble(file);
  if (target.layout.format === 'DF') {
    const fields = learnDataFlash(program, target.layout, file, earlier);
    const preamble = template === usualPreamble(target) ? undefined : template;
    return fields && { fields: { ...fields, preamble }, notes: [] };
  }
  if (target.layout.standing === 'measured') return { fields: {}, notes: [] };
  const learnt = learnEeprom(program, file, title, earlier?.eeprom);
  if (!learnt) return undefined;
  const laidOut = applyLayoutFile(target, { version: LAYOUT_VERSION, display: target.name, eeprom: learnt.fields });
  const stored = titleInMemory(laidOut, file.memory);
  const preamble = title.length === 0 && stored?.length ? template.replace('{title}', '') : template;
  return { fields: { eeprom: learnt.fields, preamble }, notes: learnt.notes };
}

/**
 * Finds where an image that KitEditor built keeps the program's entries. `earlier` is the result of an earlier
 * adoption: its facts are kept where this image neither shows nor contradicts them.
 */
export function learnLayout(
  program: Program,
  file: ImageFile,
  earlier?: LayoutFile,
): { layout: LayoutFile; notes: string[] } {
  const { target } = program;
  checkImage(target, file);
  const isOfSameTarget = earlier && targetKeyOf(earlier.display) === targetKeyOf(target.name);
  const learnt = learnFields(program, file, isOfSameTarget ? earlier : undefined);
  if (!learnt)
    throw new InputError(
      "the tables in the image do not point to any of the source's macros, fonts or pictures",
      'build this source in KitEditor, and adopt that image',
    );
  const layout: LayoutFile = { version: LAYOUT_VERSION, display: target.name, ...learnt.fields };
  return { layout, notes: [...standingNotes(program, applyLayoutFile(target, layout).layout), ...learnt.notes] };
}
