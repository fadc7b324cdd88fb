import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { parseLine } from '../../../grammar/parse-line.ts';
import { FUNCTIONS, STRING_FUNCTIONS } from '../../../grammar/syntax.ts';
import { DIRECTIVES } from '../../../src/compiler/index.ts';
import { TARGET_NAMES, TARGETS } from '../../../src/displays/targets/index.ts';
import { ROOT } from '../../helpers/process.js';
import { compileText } from '../../helpers/project.js';

await oniguruma.loadWASM(readFileSync(`${ROOT}node_modules/vscode-oniguruma/release/onig.wasm`));
const DIRECTIVE_NAMES = [...DIRECTIVES.values()].map(({ name }) => name);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync(`${ROOT}grammar/editors/kmc.tmLanguage.json`, 'utf8')),
}).loadGrammar('source.kmc');

const [COMMAND, DIRECTIVE, DISPLAY] = [
  'keyword.other.command',
  'keyword.control.directive',
  'entity.name.type.display',
];
const [NAME, NUMBER, OPERATOR] = ['variable.other', 'constant.numeric', 'keyword.operator'];

/** Each piece of a line that is not blank, with its scope. */
function scoped(line) {
  return grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex),
      scopes[1]?.replace(/\.kmc$/, ''),
    ])
    .filter(([text]) => text.trim());
}

test.each([
  [
    '  #zl 1, 2, "a;b" ; c "d"',
    { '#zl': COMMAND, '"a;b"': 'string.quoted.double', '; c "d"': 'comment.line.semicolon' },
  ],
  ['#ZFFONT4x6', { '#ZF': COMMAND, FONT4x6: NAME }],
  ['X = $A3 + %101 - 7', { X: NAME, '=': OPERATOR, $A3: NUMBER, '%101': NUMBER, 7: NUMBER }],
  ['X = 1 << 2 >> 1', { '<<': OPERATOR, 2: NUMBER, '>>': OPERATOR }],
  ['X = 0x10 + 1.5', { '0x10': 'invalid.illegal.number', 1.5: 'invalid.illegal.number' }],
  ['Picture: 1[2] <art\\a;b.png>', { Picture: DIRECTIVE, 2: NUMBER, '<art\\a;b.png>': 'string.other.path' }],
  ['Path += 1', { Path: NAME, '+=': OPERATOR }],
  ['Macro Picture', { Macro: DIRECTIVE, Picture: NAME }],
  ['Macros: 1', { Macros: NAME }],
  ['Größe = MIN + XMIN(1)', { Größe: NAME, MIN: NAME, XMIN: NAME }],
  ['X = KIT240-7', { KIT240: NAME, 7: NUMBER }],
  ['\uFEFFEA eDIP240B-7LW "T"', { 'EA eDIP240B-7LW': DISPLAY }],
  [
    "!A! = 'b\"', {4865}",
    { '!A!': 'variable.other.string', "'b\"'": 'string.quoted.single', '{4865}': 'constant.numeric.bytes' },
  ],
  ['#ZL 1, 2, "C:\\", X', { '"C:\\"': 'string.quoted.double', X: NAME }],
])('%s', (line, expected) => expect(Object.fromEntries(scoped(line))).toMatchObject(expected));

test('an open quote or bracket leaves the next line alone', () => {
  for (const line of ['#ZL 1, 2, "open', "'", 'Include <a', 'X = (1', '#ZL {48', '!STR('])
    expect(grammar.tokenizeLine(line, textmate.INITIAL).ruleStack.depth).toBe(1);
});

test("the compiler's names are known in any letter case", () => {
  const commands = TARGETS.flatMap((target) => [...target.commands.keys()].map((letters) => `#${letters}`));
  expect(DIRECTIVE_NAMES).toEqual(expect.arrayContaining(['Include', 'TouchMacro', 'Picture', 'WinFont']));
  for (const [names, scope] of [
    [DIRECTIVE_NAMES, DIRECTIVE],
    [commands, COMMAND],
    [TARGET_NAMES, DISPLAY],
    [FUNCTIONS, 'support.function'],
    [STRING_FUNCTIONS.map((name) => `!${name}`), 'support.function.string'],
  ]) {
    for (const name of names.flatMap((each) => [each.toLowerCase(), each.toUpperCase()]))
      expect(scoped(`${name} (1)`)[0]).toEqual([name, scope]);
  }
});

test.each(['Makro', 'MenüMakro', 'MenueMacro', 'AnalogeMacro', 'ProzessMakro', 'TouchMarco', 'COM12', 'Makros', 'COM'])(
  '%s is a directive only if the compiler takes it',
  async (name) => {
    const { errors } = await compileText(`${name}: 1`);
    const isTaken = !errors.some(({ message }) => message.startsWith('unknown directive'));
    expect(scoped(`${name}: 1`)[0]).toEqual([name, isTaken ? DIRECTIVE : NAME]);
  },
);

const DEMOS = readdirSync(`${ROOT}fixtures/demos`, { recursive: true }).filter((file) => /\.km[ci]$/i.test(file));

test.each(DEMOS)('%s is coloured throughout, and as the parser reads it', (file) => {
  const scopes = { command: COMMAND, directive: DIRECTIVE, target: DISPLAY };
  for (const line of readFileSync(`${ROOT}fixtures/demos/${file}`, 'utf8').split(/\r?\n/)) {
    const pieces = scoped(line);
    const faulty = pieces.filter(([text, scope]) => (scope ? scope.startsWith('invalid') : /[^\s()[\]]/.test(text)));
    expect(faulty, line).toEqual([]);
    const { statement } = parseLine(line, () => true);
    if (scopes[statement?.type])
      expect(pieces[0]).toEqual([line.slice(statement.start, statement.end), scopes[statement.type]]);
  }
});
