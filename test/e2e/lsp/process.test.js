import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { startEditorWithProcess } from '../../helpers/lsp-client.js';
import { folderWith } from '../../helpers/project.js';

test.each([[[]], [['--stdio']]])('edipc lsp %j reads the disk, writes nothing, and exits with 0', async (flags) => {
  const saved = 'eDIP240-7\nInclude <names.kmi>\n';
  const folder = folderWith({ 'main.kmc': saved, 'names.kmi': 'Start = 3' });
  const editor = await startEditorWithProcess(folder, flags);
  expect(await editor.type('main.kmc', `${saved}x = Strat`)).toContainEqual(
    expect.objectContaining({ message: 'unknown name Strat\nfix: did you mean Start?' }),
  );
  expect(await editor.stop()).toBe(0);
  expect(editor.logged).toEqual([]);
  expect(readdirSync(folder).sort()).toEqual(['main.kmc', 'names.kmi']);
  expect(readFileSync(path.join(folder, 'main.kmc'), 'utf8')).toBe(saved);
});

// Messages name a file relative to the current folder, so its name depends on where the server runs.
test("a cell's diagnostic reaches the table when the server runs in the project's folder", async () => {
  const source = 'eDIPTFT43-A\nTranslations: <texts.csv>\n';
  const folder = folderWith({ 'main.kmc': source, 'texts.csv': 'name,en,de\nStGo,Go,\n' });
  const editor = await startEditorWithProcess(folder, [], folder);
  const inSource = await editor.type('main.kmc', source);
  expect(await editor.stop()).toBe(0);
  expect(editor.diagnosticsOf('texts.csv')).toMatchObject([
    { code: 'untranslated', range: { start: { line: 1, character: 8 } } },
  ]);
  expect(inSource.map(({ code }) => code)).not.toContain('untranslated');
});
