// The C driver that `edipc build --driver` writes. Most of it is hand-written, and is copied from the folder c/. This
// file adds what depends on the project: the display's traits, the code tables and a function for each command.

import path from 'node:path';
import { cName, cString, type TextCodes } from '../compiler/index.js';
import type { Target } from '../displays/targets/target.js';
import type { Program } from '../image/program.js';
import { packageFile } from '../package.js';
import { asBuffer, hasText, hex, latin1Bytes } from '../support/bytes.js';
import { listFolder, readInput } from '../support/disk.js';
import { groupBy } from '../support/numbers.js';
import { type CFunction, functionsOf } from './commands.js';
import { hostedMacrosAsC } from './hosted.js';

export { checkHosted } from './hosted-checks.js';

/** The start of every file. Later releases recognise a driver's files by it, so it must not change. */
const MARK = '/* Written by edipc build --driver.';
const FIRST_LINE = `${MARK} The next build replaces this file, so do not edit it. */\n`;
const ALL_PAGES = 0xffff;

export function isDriverFile(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, MARK);
}

const pointOf = (character: string): number => character.codePointAt(0) ?? 0;

function configHeader(target: Target, codes: TextCodes, isHosted: boolean): string {
  const { escapes, blinks } = target.markup;
  const markup = ['|', ...Object.keys(blinks), ...(escapes ? ['\\'] : [])].join('');
  const isWide = codes.pages.some((page) => [...page.keys()].some((character) => pointOf(character) > 0xffff));
  const settings: [name: string, value: string | number | boolean, meaning: string][] = [
    ['DISPLAY_NAME', `"${target.name}"`, 'The display.'],
    ['WIDTH', target.width, 'In pixels, if the screen is not turned.'],
    ['HEIGHT', target.height, 'In pixels, if the screen is not turned.'],
    ['HOSTED', isHosted, 'Whether the driver holds the macros and pictures.'],
    ['SMALL_PROTOCOL', target.hasSmallProtocol, 'Whether commands travel in packets.'],
    ['PACKET_BYTES', target.packetBytes ?? 0, 'The largest packet.'],
    ['COORDINATE_BYTES', target.coordinateBytes, 'The size of a coordinate in a command.'],
    ['TOUCH_COORDINATE_BYTES', target.touchCoordinateBytes, 'The size of a coordinate in an event.'],
    ['MAX_LIST_LENGTH', target.maxListBytes, 'The longest list in a command.'],
    ['G16_PICTURES', target.pictureFormat === 'G16', 'Whether pictures are G16. Otherwise they are BLH.'],
    ['MARKUP', cString(latin1Bytes(markup)), 'The characters that have a meaning in a text.'],
    ['STRING_CODES', cString(Uint8Array.from(codes.stringCodes)), 'The codes that the macros set with #ST.'],
    ['WIDE_CHARACTERS', isWide, 'Whether a character beyond U+FFFF has a code.'],
    ['PAGED_CODES', codes.pages.length > 1, 'Whether the code of a character depends on the page.'],
    ['MACROS_CHANGE_PAGE', codes.pageChangers.length > 0, 'Whether a macro has #MK or #MR.'],
    ['MACROS_SAVE_PAGE', codes.macrosSavePage, 'Whether a macro has #MW.'],
  ];
  const lines = settings.map(([name, value, meaning]) => {
    const definition = `#define EDIP_${name} ${typeof value === 'boolean' ? Number(value) : value}`;
    return `${definition.padEnd(44)} /* ${meaning} */`;
  });
  return guarded('EDIP_CONFIG_H', lines);
}

function guarded(name: string, lines: readonly string[]): string {
  return [`#ifndef ${name}`, `#define ${name}`, '', ...lines, '', '#endif', ''].join('\n');
}

/** The constants of --header hold the display's codes, but the driver's functions take UTF-8. */
function utf8Constants({ constants }: TextCodes): string[] {
  const byName = groupBy([...constants], ([name]) => cName(name));
  // Two constants with one name in C are both left out, so that firmware cannot get the wrong text.
  const lines = [...byName]
    .filter(([, same]) => same.length === 1)
    .map(([name, [[, text]]]) => `#define EDIP_UTF8_${name} ${cString(Buffer.from(text))}`);
  return lines.length > 0 ? ["/* The source's string constants, in UTF-8. */", ...lines, ''] : [];
}

function commandsHeader(functions: readonly CFunction[], codes: TextCodes): string {
  const sections = [...groupBy(functions, ({ group }) => group)].flatMap(([group, members]) => [
    `/* ---- ${group} ---- */\n`,
    ...members.map(({ comment, signature }) => `/* ${comment} */\n${signature};\n`),
  ]);
  return guarded('EDIP_COMMANDS_H', [
    '#include "edip.h"\n',
    ...utf8Constants(codes),
    '#ifdef __cplusplus\nextern "C" {\n#endif\n',
    ...sections,
    '#ifdef __cplusplus\n}\n#endif',
  ]);
}

/** `pages` is one table for all pages, or one for each. A row says on which pages it holds only if `isPaged` is set. */
function codeTable(name: string, pages: TextCodes['pages'], isPaged: boolean): string {
  const listed = pages.flatMap((codes, page) =>
    Array.from(codes, ([character, code]) => ({ character, code, bits: pages.length > 1 ? 1 << page : ALL_PAGES })),
  );
  const needed = listed.filter(({ character, code }) => code > 127 || code !== pointOf(character));
  needed.sort((a, b) => pointOf(a.character) - pointOf(b.character));
  const rows = [...groupBy(needed, ({ character, code }) => `${character} ${code}`).values()].map((same) => {
    const [{ character, code }] = same;
    const bits = same.reduce((all, each) => all | each.bits, 0);
    return `  {0x${hex(pointOf(character), 4)}, ${code}${isPaged ? `, 0x${hex(bits, 4)}` : ''}},`;
  });
  const end = isPaged ? '  {0, 0, 0}' : '  {0, 0}';
  return [`const edip_code ${name}[] EDIP_PROGMEM = {`, ...rows, end, '};\n'].join('\n');
}

function commandsSource(functions: readonly CFunction[], { pages, terminal }: TextCodes): string {
  const bodies = functions.map(({ signature, statements }) => `${signature} {\n  ${statements.join('\n  ')}\n}\n`);
  return [
    '#include "edip_hosted.h"\n#include "edip_text.h"\n',
    ...bodies,
    codeTable('edip_project_codes', pages, pages.length > 1),
    codeTable('edip_terminal_codes', [terminal], pages.length > 1),
  ].join('\n');
}

function handWrittenFiles(): [string, string][] {
  const folder = packageFile('src/driver/c');
  const names = listFolder(folder).filter((name) => /^edip\w*\.[ch]$/.test(name));
  return names.map((name) => [name, asBuffer(readInput(path.join(folder, name))).toString()]);
}

/**
 * The content of each file by its name, with edip_macros.c last. Every project gets the same names, so that a rule for
 * all C files in the folder stays right.
 */
export function driverFiles(program: Program, codes: TextCodes, isHosted = false): Map<string, string> {
  const functions = functionsOf(program.target, codes, isHosted);
  const files: [string, string][] = [
    ...handWrittenFiles(),
    ['edip_config.h', configHeader(program.target, codes, isHosted)],
    ['edip_commands.h', commandsHeader(functions, codes)],
    ['edip_commands.c', commandsSource(functions, codes)],
    ['edip_macros.c', hostedMacrosAsC(program, isHosted)],
  ];
  return new Map(files.map(([name, content]) => [name, FIRST_LINE + content]));
}
