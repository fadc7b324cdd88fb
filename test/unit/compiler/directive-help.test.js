import { expect, test } from 'vitest';
import { FUNCTIONS, STRING_FUNCTIONS } from '../../../grammar/syntax.ts';
import { DIRECTIVES } from '../../../src/compiler/index.ts';
import { DIRECTIVE_TOPICS, FUNCTION_TOPICS } from '../../../src/compiler/statements/directive-help.ts';
import { png, solid } from '../../helpers/pictures.js';
import { blockFont, compileText, entryOf } from '../../helpers/project.js';
import { hideSystemFonts } from '../../helpers/system-fonts.js';

hideSystemFonts();

const square = await solid('r', 24, 24);
const pictures = ['logo', 'art/icon', 'up', 'down', 'fan_1', 'fan_2', 'face', 'frame'];
const files = {
  ...Object.fromEntries(pictures.map((name) => [`${name}.png`, square])),
  'dots.png': await solid('r', 8, 8),
  'needle.png': await png(...Array(24).fill('r'.padStart(12, '.').padEnd(24, '.'))),
  'icon.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle r="4" fill="currentColor"/></svg>',
  'logo.g16': await entryOf('picture', 'Picture: 1 <a.png>', { files: { 'a.png': square } }),
  'small.fxt': blockFont('AB', 3, 4),
  'texts.csv': 'name,en,de\nStStart,Start,Starten\n',
};

const namesOf = (topics) => topics.map(({ name }) => name).sort();

test('each directive and each function has one text', () => {
  expect(namesOf(DIRECTIVE_TOPICS)).toEqual(namesOf([...DIRECTIVES.values(), { name: 'COM' }]));
  expect(namesOf(FUNCTION_TOPICS)).toEqual([...FUNCTIONS, ...STRING_FUNCTIONS].sort());
});

test.each([...DIRECTIVE_TOPICS, ...FUNCTION_TOPICS])('the example of $name uses it and compiles', async (topic) => {
  const source = topic.example.join('\n');
  expect(source).toContain(topic.name);
  for (const [names] of topic.operands) expect(topic.form.replace(/ ?\[/g, '')).toContain(names);
  const { errors } = await compileText(source, { files, target: topic.displays[0] });
  expect(errors).toEqual([]);
});

const withResults = FUNCTION_TOPICS.filter(({ example }) => example[0].includes(';'));

test.each(withResults)('the example of $name gives the result in its comment', async ({ example: [line] }) => {
  const [name, result] = [line.split(' ')[0], line.split(';')[1]];
  const bytesOf = (value) => entryOf('macro', `${line}\nMacro: 0\n#SB ${value}`);
  expect(await bytesOf(name)).toEqual(await bytesOf(result));
});
