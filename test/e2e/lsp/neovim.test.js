import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { EDIPC, ROOT, start } from '../../helpers/process.js';
import { fixture, folderWith } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';

test.skipIf(!hasTool('nvim'))("Neovim edits the greenhouse demo with the manual's set-up", async () => {
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(`${ROOT}docs/guide/editors.md`, 'utf8'));
  const [home, cwd] = [folderWith({ 'init.lua': setUp }), folderWith()];
  symlinkSync(EDIPC, path.join(home, 'edipc'));
  cpSync(fixture('demos/greenhouse'), cwd, { recursive: true });
  const args = [
    '--headless',
    '-n',
    '-i',
    'NONE',
    '-u',
    path.join(home, 'init.lua'),
    '-S',
    `${ROOT}test/e2e/lsp/neovim.lua`,
  ];
  const env = { HOME: home, PATH: `${home}${path.delimiter}${process.env.PATH}` };
  const { stdout } = await start('nvim', args, { cwd, env }).done;
  expect(JSON.parse(stdout)).toEqual({
    error: 'unknown name MnFarme\nfix: did you mean MnFrame?',
    fixed: '#MN MnFrame',
    completed: ['#AT', '#RE', expect.stringMatching(/^#ZF Font/i)],
    hover: expect.stringMatching(/FontText = 1.*font 1: \d+x19/s),
    definition: 'assets.kmi FontBody = 1',
    outline: 'FontBody',
  });
});
