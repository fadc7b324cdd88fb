import { expect, test } from 'vitest';
import { compileInMemory, MONO, TFT } from '../../../helpers/project.js';

const LONG = 'Wort '.repeat(30);
const DISPLAYS = [
  { target: TFT, text: '1, StA', start: '#ST 1\n#MK LANG_DE' },
  { target: MONO, text: '!StA!', start: '', language: 'de' },
];
const FAULTS = [
  ['text-overflow', LONG, '#ZL 0, 0, TEXT'],
  ['missing-character', 'Ä', '#ZF 7\n#ZL 0, 0, TEXT'],
  ['wrong-character', 'Größe', '#ZL 0, 0, TEXT'],
  ['invisible-character', 'a\tb', '#ZL 0, 0, TEXT'],
  ['markup-in-cell', '"a\nb"', '#ZT TEXT'],
  ['label-alignment', 'LED', '#AT 0, 0, 99, 39, 1, 0, TEXT'],
  ['text-covered', 'Ein langer Text hier', '#ZL 0, 10, TEXT\n#AT 40, 0, 139, 39, 1, 0, ""'],
];

for (const { target, text, start, language } of DISPLAYS) {
  test.each(FAULTS)(`on the ${target}, %s points at the cell and names the language`, async (name, cell, commands) => {
    const macro = `PowerOnMacro:\n${start}\n#ZF 3\n${commands.replace('TEXT', text)}`;
    const source = `Include <default_font.kmi>\nCodeTable: 0\nTranslations: <texts.csv>\n${macro}`;
    const files = { 'texts.csv': `name,en,de\nStA,1,${cell}\n` };
    const { warnings } = await compileInMemory(source, { files, target, language });
    expect(warnings.filter((each) => each.name === name)).toMatchObject([
      { file: 'texts.csv', line: 2, column: 7, message: expect.stringMatching(/^language de: /) },
    ]);
  });
}
