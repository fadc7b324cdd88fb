import { expect, test } from 'vitest';
import { constantsAsHeader, prefixProblem } from '../../../src/compiler/outputs/c-source.ts';
import { compileText } from '../../helpers/project.js';

async function headerOf(constants, prefix, imageName) {
  const { output } = await compileText(`eDIPTFT43-A "Test"\n${constants}\n`);
  const warnings = [];
  const text = constantsAsHeader('ui.h', output, imageName, (_, message) => warnings.push(message), prefix);
  return { text, warnings };
}

test('a prefix changes the names of the constants, and nothing else', async () => {
  const constants = 'BarHeater = 3\nGröße = -2\n!Hello! = "Hi"';
  const [plain, prefixed] = [await headerOf(constants), await headerOf(constants, 'UI_')];
  expect(prefixed.text).toContain('#define UI_BarHeater 3\n#define UI_Groesse (-2)\n#define UI_Hello "Hi"\n');
  expect(prefixed.text).toContain('#define EDIPC_TITLE "Test"\n');
  expect(prefixed.text.replaceAll('#define UI_', '#define ')).toBe(plain.text);
});

test('with a prefix, short names, keywords and the name of the image are safe', async () => {
  const constants = 'x = 1\nmain = 2\nswitch = 3\nfriend = 4\nimage = 5';
  expect((await headerOf(constants, undefined, 'image')).warnings).toHaveLength(3);
  const { text, warnings } = await headerOf(constants, 'U', 'image');
  expect(warnings).toEqual([]);
  expect(text).toContain('#define Ux 1\n#define Umain 2\n#define Uswitch 3\n#define Ufriend 4\n#define Uimage 5\n');
});

test("a prefixed name that meets one of the image's is reported", async () => {
  const { warnings } = await headerOf('length = 1', 'ui_', 'ui');
  expect(warnings).toEqual([expect.stringContaining('defines ui_length too')]);
});

test.each(['', '1st', '_UI', 'UI-', 'Ü', 'UI_\n', 'EDIP_', 'edip_', 'EDIPC_'])('the prefix %j is refused', (prefix) => {
  expect(prefixProblem(prefix)).toEqual([expect.stringContaining(prefix), expect.stringContaining('--prefix UI_')]);
});

test.each(['UI_', 'k', 'Panel2_', 'EDIP_UI_'])('the prefix %s is accepted', (prefix) => {
  expect(prefixProblem(prefix)).toBeUndefined();
});
