// Packs the VS Code extension, into the file named as the argument or beside its source.
// A .vsix is a zip with two XML files. vsce would write them, but it brings hundreds of packages and install scripts.
import { createWriteStream, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { build } from 'esbuild';
import { ZipFile } from 'yazl';
import { noticesFor } from './notices.js';

const CONTENT_TYPES = {
  '.js': 'application/javascript',
  '.json': 'application/json',
  '.txt': 'text/plain',
  '.vsixmanifest': 'text/xml',
};

const read = (file) => readFileSync(file, 'utf8');
const escaped = (text) => text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

const contentTypes = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
${Object.entries(CONTENT_TYPES)
  .map(([ending, type]) => `  <Default Extension="${ending}" ContentType="${type}"/>`)
  .join('\n')}
</Types>
`;

function vsixManifest({ name, version, publisher, displayName, description, categories, engines, extensionKind }) {
  return `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${escaped(displayName)}</DisplayName>
    <Description xml:space="preserve">${escaped(description)}</Description>
    <Categories>${categories}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${escaped(engines.vscode)}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${extensionKind}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation>
    <InstallationTarget Id="Microsoft.VisualStudio.Code"/>
  </Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
  </Assets>
</PackageManifest>
`;
}

const { version } = JSON.parse(read('package.json'));
const manifest = { ...JSON.parse(read('grammar/editors/vscode/package.json')), version };

const { outputFiles, metafile } = await build({
  entryPoints: ['grammar/editors/vscode/extension.ts'],
  bundle: true,
  external: ['vscode'],
  platform: 'node',
  // That of the oldest VS Code that the manifest allows.
  target: 'node18',
  format: 'cjs',
  metafile: true,
  write: false,
});

const files = {
  '[Content_Types].xml': contentTypes,
  'extension.vsixmanifest': vsixManifest(manifest),
  'extension/package.json': JSON.stringify(manifest, null, 2),
  'extension/extension.js': outputFiles[0].text,
  'extension/kmc.tmLanguage.json': read('grammar/editors/kmc.tmLanguage.json'),
  'extension/language-configuration.json': read('grammar/editors/vscode/language-configuration.json'),
  'extension/LICENSE.txt': read('LICENSE'),
  'extension/THIRD-PARTY-NOTICES.txt': noticesFor(Object.keys(metafile.inputs)),
};

const zip = new ZipFile();
for (const [name, text] of Object.entries(files)) zip.addBuffer(Buffer.from(text), name);
zip.end();

const output = process.argv[2] ?? `grammar/editors/vscode/edipc-${version}.vsix`;
mkdirSync(path.dirname(output), { recursive: true });
await pipeline(zip.outputStream, createWriteStream(output));
console.log(output);
