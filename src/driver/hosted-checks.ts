// What cannot work when the driver holds the macros and the display stays as it is shipped. Each finding is an error,
// because the firmware would otherwise show something else than a flashed display does.

import { defaultFont, standInFontName } from '../assets/defaults/fonts.js';
import { INCLUDES } from '../assets/defaults/index.js';
import type { Definition, Output, Place, Reporter } from '../compiler/index.js';
import { decodeMacro } from '../displays/commands/decode.js';
import { type Instruction, writeInstruction } from '../displays/commands/instruction.js';
import { CALL_LEVELS, isMacroKind, type Kind, keyOf, labelOf, STARTUP_MACRO_KINDS } from '../displays/kinds.js';
import { callersAfterCall } from '../displays/rules/macro-flow.js';
import type { Command, Target } from '../displays/targets/target.js';
import { openFont } from '../formats/stored-font.js';
import { ByteWriter, ESC } from '../support/bytes.js';
import { range } from '../support/numbers.js';

interface Problem {
  message: string;
  fix: string;
}

/** A command of a macro, or bytes that are no command, with the line that they come from. */
interface PlacedItem {
  item: Instruction | Uint8Array;
  place: Place;
}

/** The kinds that the driver holds. */
export const HOSTED_KINDS: readonly Kind[] = [
  'powerOnMacro',
  'macro',
  'touchMacro',
  'menuMacro',
  'portMacro',
  'bitMacro',
  'picture',
];

const CANNOT = 'cannot work with --hosted';
const LINE_ENDS = [10, 13];

/** Why a command cannot work, whatever its operands. The driver then has no function for it. */
export function whyNotHosted(target: Target, { letters, operands }: Command): Problem | undefined {
  const because = (cause: string, fix: string): Problem => ({ message: `#${letters} ${CANNOT}: ${cause}`, fix });
  if (['MG', 'ME', 'MA', 'MJ', 'MD', 'MZ', 'MS'].includes(letters))
    return because(
      'timed macros and processes run only macros that the display stores',
      "remove it, and call edip_run_macro from your firmware's own timer",
    );
  if (operands.some(({ refers }) => refers === 'picture') && operands.some(({ mayRun }) => mayRun))
    return because(
      'a picture key needs a picture that the display stores',
      `draw the picture with #UI, and put a key without a frame over it: #AE 0, then #${letters === 'AU' ? 'AT' : 'AK'}`,
    );
  if (['TJ', 'SJ', 'TI'].includes(letters))
    return because("the display does not store the project's title", 'remove it, or write the title as a text');
  if (!target.hasFramedAnswers && ['UH', 'H'].includes(letters))
    return because('the driver cannot tell the bytes of a hard copy from key codes', 'remove it');
  return undefined;
}

function placedItems(target: Target, macro: Definition): PlacedItem[] {
  const lines = [...(macro.macro?.lines ?? [])];
  const before = new ByteWriter();
  return decodeMacro(target, macro.data).map((item) => {
    const line = lines.findLast(([offset]) => offset <= before.length)?.[1] ?? macro.place.line;
    if (item instanceof Uint8Array) before.bytes(item);
    else writeInstruction(target, item, before);
    return { item, place: { line, span: { start: line.text.search(/\S|$/), end: line.text.trimEnd().length } } };
  });
}

/** By number, the fonts of a new display. An eDIP has those of the default include, and a KIT240 only those in ROM. */
function shippedFontNames(target: Target): ReadonlyMap<number, string> {
  if (target.romFonts.has(1)) return target.romFonts;
  const include = INCLUDES['default_font.kmi'](target).join('\n');
  return new Map([...include.matchAll(/^Font: (\d+), <(\w+)/gm)].map(([, number, name]) => [Number(number), name]));
}

/** A file of the vendor's cannot be compared dot by dot with our stand-in, so its name and its sizes must agree. */
function isShippedFont(target: Target, font: Definition): boolean {
  const name = shippedFontNames(target).get(font.number);
  const [file] = font.recipe?.files ?? [];
  if (!name || !file || standInFontName(file.written) !== name) return false;
  const [own, shipped] = [openFont(font.data), defaultFont(name)];
  return !file.path || range(33, 126).every((code) => own.width(code) === (shipped.get(code)?.width ?? 0));
}

function fontAdvice(target: Target): string {
  const fonts = [...shippedFontNames(target)].map(([number, name]) => `${number} (${name})`);
  return `use one of the display's built-in fonts: ${fonts.join(', ')}. Or draw the text as a picture`;
}

/** A project often has one of the display's fonts under another number. */
function renumberingAdvice(target: Target, font: Definition): string | undefined {
  const [number, name] =
    [...shippedFontNames(target)].find(([number]) => isShippedFont(target, { ...font, number })) ?? [];
  return name && `the display has ${name} as font ${number}, so give it that number`;
}

function problemOfDefinition(target: Target, definition: Definition): Problem | undefined {
  const { kind, number, place } = definition;
  const because = (cause: string, fix: string): Problem => ({
    message: `${labelOf(definition)} ${CANNOT}: ${cause}`,
    fix,
  });
  if (kind === 'font') {
    // The default include defines more fonts than a KIT240 has. They are reported where a macro chooses them.
    if (place.line.builtIn || isShippedFont(target, definition)) return undefined;
    const cause = shippedFontNames(target).has(number) ? 'has another font under that number' : 'has no such font';
    const fix = renumberingAdvice(target, definition) ?? fontAdvice(target);
    return because(`the ${target.name} ${cause}, and no command can send it a font`, fix);
  }
  if (kind === 'touchMacro' && number === 0 && target.startsWithMacro0)
    return because(`the ${target.name} does not report that a key is released`, "move its commands to the key's macro");
  if (HOSTED_KINDS.includes(kind)) return undefined;
  if (STARTUP_MACRO_KINDS.some((each) => each === kind))
    return because(
      'the display does not tell the driver that it has restarted',
      'remove this macro. After your firmware has reset the display, edip_start runs the power-on macro',
    );
  return because(
    'the display does not tell the driver that it has woken up',
    'make it a normal macro, and run that from your firmware',
  );
}

function problemOfInstruction(target: Target, instruction: Instruction, hasTouchMacros: boolean): Problem | undefined {
  const { command, values, data } = instruction;
  const { letters, operands } = command;
  const index = operands.findIndex(({ refers }) => refers === 'font');
  const font = values[index];
  if (index >= 0 && !target.romFonts.has(font) && !shippedFontNames(target).has(font))
    return { message: `font ${font} ${CANNOT}: the ${target.name} has no such font`, fix: fontAdvice(target) };
  if (letters === 'TA' && values[0] === 2 && hasTouchMacros)
    return {
      message: `#TA 2 ${CANNOT}: the ${target.name} then sends no keys, so the driver cannot run their touch macros`,
      fix: 'write #TA 1',
    };
  if (letters === 'ZT' && data.includes(ESC))
    return {
      message: `this text ${CANNOT}: when the host sends the text, its code 27 starts a command`,
      fix: 'remove that code',
    };
  if (letters !== 'ZT' && operands.at(-1)?.type === 'text' && data.some((byte) => LINE_ENDS.includes(byte)))
    return {
      message: `this text ${CANNOT}: when the host sends a text, the codes 10 and 13 end it`,
      fix: 'remove these codes, and use | to start a new line',
    };
  return whyNotHosted(target, command);
}

const UNFINISHED_COMMAND: Problem = {
  message: `these bytes ${CANNOT}: they start with ESC but are not a complete command, so the display would read the next command as part of them`,
  fix: 'complete the command, or remove the bytes',
};

/** Reports each call that never ends, or that nests too deep. The player follows calls on the processor's stack. */
function checkCalls(macros: Map<string, { macro: Definition; items: PlacedItem[] }>, reporter: Reporter): void {
  const visited = new Set<string>();
  const reported = new Set<PlacedItem>();
  const follow = (key: string, running: { macro: Definition; hasEnded: boolean }[]): void => {
    const found = macros.get(key);
    if (!found || visited.has(`${key} ${running.length}`)) return;
    visited.add(`${key} ${running.length}`);
    const chain = [...running, { macro: found.macro, hasEnded: false }];
    for (const placed of found.items) {
      const { item, place } = placed;
      if (item instanceof Uint8Array || !item.command.calls || reported.has(placed)) continue;
      const calleeKey = keyOf({ kind: item.command.calls, number: item.values[0], page: 0 });
      const callee = macros.get(calleeKey)?.macro;
      if (!callee) continue;
      const isCallee = ({ macro }: { macro: Definition }): boolean => macro === callee;
      const loopStart = chain.findIndex(isCallee);
      if (loopStart < 0 && callersAfterCall(chain, isCallee)) {
        follow(calleeKey, chain);
        continue;
      }
      const culprits = [...chain.slice(Math.max(loopStart, 0)).map(({ macro }) => macro), callee];
      const path = culprits.map(labelOf).join(' -> ');
      if (loopStart < 0)
        reporter.error(place, `macros nest more than ${CALL_LEVELS} levels deep: ${path}`, 'use fewer levels of calls');
      else
        reporter.error(
          place,
          `an endless loop ${CANNOT}: ${path}`,
          "remove this call, and repeat edip_run_macro from your firmware's main loop",
        );
      // One message is enough for a loop, wherever it is entered.
      reported.add(placed);
    }
  };
  for (const key of macros.keys()) follow(key, []);
}

/** Reports everything in a project that cannot be hosted. `whole` is the place for a message about the project. */
export function checkHosted({ program: { target }, scope }: Output, reporter: Reporter, whole: Place): void {
  if (target.hasPages) {
    const message = `the ${target.name} ${CANNOT}, which is only for the monochrome displays`;
    reporter.error(whole, message, 'leave out --hosted, and store the image with edipc flash or edip_upload');
    return;
  }
  const definitions = scope.definitions.all.filter(({ data }) => data.length > 0);
  const hasTouchMacros = definitions.some(({ kind }) => kind === 'touchMacro');
  const macros = new Map<string, { macro: Definition; items: PlacedItem[] }>();
  const report = (place: Place, problem?: Problem): void =>
    problem && reporter.error(place, problem.message, problem.fix);
  for (const definition of definitions) {
    report(definition.place, problemOfDefinition(target, definition));
    if (!isMacroKind(definition.kind)) continue;
    const items = placedItems(target, definition);
    macros.set(keyOf(definition), { macro: definition, items });
    // The rows of a character that #E defines may contain an ESC.
    const definesGlyphs = items.some(({ item }) => 'command' in item && item.command.operands.at(-1)?.type === 'glyph');
    for (const { item, place } of items) {
      if ('command' in item) report(place, problemOfInstruction(target, item, hasTouchMacros));
      else if (item[0] === ESC && !definesGlyphs) report(place, UNFINISHED_COMMAND);
    }
  }
  checkCalls(macros, reporter);
}
