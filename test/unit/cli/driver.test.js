import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { filesIn, folderWith, KIT, TFT } from '../../helpers/project.js';

const SOURCE = 'Start = 1\nMacro: Start\n#DL\n';
const build = (cwd, target, ...flags) => edipc(['build', 'main.kmc', '--target', target, ...flags], { cwd });

/** Builds again, and returns the names of the driver's files that were written. */
async function rewrittenBy(cwd, target, ...flags) {
  const names = readdirSync(`${cwd}/edip`);
  for (const name of names) utimesSync(`${cwd}/edip/${name}`, 1, 1);
  expect((await build(cwd, target, '--driver', 'edip', ...flags)).status).toBe(0);
  return readdirSync(`${cwd}/edip`).filter((name) => statSync(`${cwd}/edip/${name}`).mtimeMs !== 1000);
}

test('only the files of the driver that change are written again', async () => {
  const cwd = folderWith({ 'main.kmc': SOURCE });
  expect((await build(cwd, TFT, '--driver', 'edip')).stdout).toContain(`edip: the driver for the ${TFT}`);
  expect(await rewrittenBy(cwd, TFT, '--depfile', 'main.d')).toEqual([]);
  expect(readFileSync(`${cwd}/main.d`, 'utf8')).toBe('main.DF: main.kmc\n');
  writeFileSync(`${cwd}/main.kmc`, `CodeTable: "cp1251"\n${SOURCE}`);
  expect(await rewrittenBy(cwd, TFT)).toEqual(['edip_commands.c']);
});

test("a user's own edip.c is replaced only with --force", async () => {
  const cwd = folderWith({ 'main.kmc': SOURCE, 'edip/edip.c': '/* mine */' });
  const before = filesIn(cwd);
  const { status, stderr } = await build(cwd, TFT, '--driver', 'edip');
  expect([status, filesIn(cwd)]).toEqual([1, before]);
  expect(stderr).toContain('edip/edip.c is not a file that edipc build --driver wrote');
  expect(await rewrittenBy(cwd, TFT, '--force')).toContain('edip.c');
});

test('a hosted project has the same files, and no image unless one is asked for', async () => {
  const cwd = folderWith({ 'main.kmc': SOURCE });
  const { stderr } = await build(cwd, KIT, '--driver', 'edip', '--hosted');
  expect([stderr, readdirSync(cwd)]).toEqual(['', ['edip', 'main.kmc']]);
  expect(await rewrittenBy(cwd, KIT, '--hosted')).toEqual([]);
  expect((await build(cwd, 'eDIP160-7', '--driver', 'other', '--hosted')).stderr).toBe('');
  expect(await rewrittenBy(cwd, KIT, '--hosted', '--depfile', 'main.d')).toEqual(['edip_macros.c']);
  expect(readFileSync(`${cwd}/main.d`, 'utf8')).toBe('edip/edip_macros.c: main.kmc\n');
  await rewrittenBy(cwd, KIT, '--hosted', '-o', 'ui.eep');
  expect(readdirSync(cwd)).toContain('ui.eep');
  await build(cwd, TFT, '--driver', 'flashed');
  expect(readdirSync(`${cwd}/flashed`)).toEqual(readdirSync(`${cwd}/edip`));
});

test('--prefix renames the constants of the header', async () => {
  const cwd = folderWith({ 'main.kmc': SOURCE });
  await build(cwd, TFT, '--header', 'ui.h', '--prefix', 'UI_');
  expect(readFileSync(`${cwd}/ui.h`, 'utf8')).toMatch(/#define UI_Start +1/);
});

test.for([
  [['--hosted'], 2, 'add --driver'],
  [['--prefix', 'UI_'], 2, 'add --header'],
  [['--header', 'ui.h', '--prefix', '1-'], 2, '--prefix'],
  [['--driver', '-'], 2, '--driver needs a folder'],
  [['--driver', 'main.kmc'], 1, 'main.kmc is a file'],
  [['--driver', 'edip', '--header', 'edip/edip.h'], 1, 'two outputs'],
  [['--driver', 'edip', '--hosted'], 1, '--hosted'],
])('%s is refused, and nothing is written', async ([flags, status, message]) => {
  const cwd = folderWith({ 'main.kmc': SOURCE });
  expect(await build(cwd, TFT, ...flags)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd)).toEqual(['main.kmc']);
});
