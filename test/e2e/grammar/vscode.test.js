import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { compileFunction } from 'node:vm';
import { describe, expect, test } from 'vitest';
import yauzl from 'yauzl';
import { findEdipc } from '../../../grammar/editors/vscode/find-edipc.ts';
import { ROOT, start } from '../../helpers/process.js';
import { folderWith } from '../../helpers/project.js';

const ARGS = ['lsp', '--stdio'];
const findServer = (surroundings, options = []) => findEdipc(surroundings, [...ARGS, ...options]);

async function unzip(file) {
  const zip = await promisify(yauzl.fromBuffer)(readFileSync(file));
  const entries = [];
  await new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => entries.push(entry))
      .on('end', resolve)
      .on('error', reject),
  );
  const open = promisify(zip.openReadStream.bind(zip));
  return Object.fromEntries(
    await Promise.all(entries.map(async (entry) => [entry.fileName, await text(await open(entry))])),
  );
}

test('npm run vsix packs all that the manifests name, with the licences', async () => {
  const file = `${folderWith()}/edipc.vsix`;
  expect(await start('npm', ['run', '-s', 'vsix', '--', file], { cwd: ROOT }).done).toMatchObject({ status: 0 });
  const files = await unzip(file);
  const { main, version, contributes } = JSON.parse(files['extension/package.json']);
  const named = [main, contributes.languages[0].configuration, contributes.grammars[0].path];
  const assets = files['extension.vsixmanifest'].match(/extension\/[\w.]+/g);
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining([...assets, ...named.map((name) => `extension${name.slice(1)}`)]),
  );
  expect(contributes.configurationDefaults['[kmc]']['files.candidateGuessEncodings']).toEqual(['utf8', 'windows1252']);
  expect(version).toBe(JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')).version);
  expect(files['extension.vsixmanifest']).toContain(`Id="edipc" Version="${version}"`);
  expect(JSON.parse(files['extension/kmc.tmLanguage.json']).scopeName).toBe(contributes.grammars[0].scopeName);
  for (const name of Object.keys(files).filter((each) => each.startsWith('extension')))
    expect(files['[Content_Types].xml']).toContain(`Extension="${/\.\w+$/.exec(name)}"`);
  for (const name of ['vscode-languageclient', 'vscode-jsonrpc', 'minimatch', 'semver'])
    expect(files['extension/THIRD-PARTY-NOTICES.txt']).toContain(`=\n${name} `);

  // The bundle loads with no node_modules beside it. The client extends VS Code's classes as it loads.
  const vscode = new Proxy({}, { get: () => class {} });
  const module = { exports: {} };
  const require = (name) => (name === 'vscode' ? vscode : createRequire(file)(name));
  compileFunction(files['extension/extension.js'], ['module', 'require'])(module, require);
  expect(Object.keys(module.exports)).toEqual(['activate', 'deactivate']);
}, 60_000);

describe('finding the server', () => {
  const LOCAL = 'my project/node_modules/.bin/edipc';
  function among(names, { setting = '', isWindows = false } = {}) {
    const root = folderWith(Object.fromEntries(names.map((name) => [name, ''])));
    const searchPath = isWindows ? `${root}/none;"${root}/bin"` : `${root}/none::${root}/bin`;
    const found = findServer({
      setting: setting.replace('~', root),
      folders: [`${root}/my project`],
      searchPath,
      isWindows,
    });
    return found && JSON.parse(JSON.stringify(found).replaceAll(root, '~'));
  }

  test('the setting comes first, then the workspace, then the PATH', () => {
    const all = ['my project/tools/own', LOCAL, 'bin/edipc'];
    for (const setting of ['~/my project/tools/own', 'tools/own'])
      expect(among(all, { setting })).toEqual({ command: '~/my project/tools/own', args: ARGS });
    expect(among(all).command).toBe(`~/${LOCAL}`);
    expect(among(['bin/edipc']).command).toBe('~/bin/edipc');
    expect(among([])).toBeUndefined();
  });

  test('a wrong setting is not passed over', () => expect(among([LOCAL], { setting: '~/gone' })).toBeUndefined());

  test('options are quoted for the shell of Windows', () => {
    const setting = `${folderWith({ 'edipc.cmd': '' })}/edipc.cmd`;
    const options = ['--include=R&D\\', '--define=T="a b"'];
    expect(findServer({ setting, folders: [], searchPath: '', isWindows: true }, options).command).toBe(
      `"${setting}" lsp --stdio "--include=R&D\\\\" "--define=T=""a b"""`,
    );
  });

  test('a script runs in Node', () =>
    expect(among(['edipc.js'], { setting: '~/edipc.js' })).toEqual({ command: 'node', args: ['~/edipc.js', ...ARGS] }));

  test.each([LOCAL, 'bin/edipc'])("Windows runs npm's %s.cmd in quotes", (name) =>
    expect(among([name, `${name}.cmd`], { isWindows: true })).toEqual({
      command: `"~/${name}.cmd" lsp --stdio`,
      args: [],
      options: { shell: true },
    }),
  );
});
