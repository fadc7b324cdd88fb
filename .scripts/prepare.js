// npm runs this after an install in a checkout, before packing, and in its temporary clone of a git URL.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';

/**
 * To fetch our build tools, npm runs `npm install` in the clone. Under `npm install -g` that inherits the -g: it
 * fetches nothing, and puts a link to the clone, which is soon deleted, where edipc is about to be unpacked.
 *
 * Our dependencies must not be unpacked through that link meanwhile. That is why package.json has
 * `bundleDependencies`: npm unpacks a package that has any before all else.
 */
function undoGlobalLinkToClone() {
  const { _PACOTE_NO_PREPARE_: isClone, npm_config_global_prefix: prefix } = process.env;
  if (!isClone || !prefix) return;
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/edipc');
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync('.')) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

undoGlobalLinkToClone();
if (!existsSync('node_modules/esbuild')) {
  execSync('npm ci --global=false --location=project --include=dev --ignore-scripts --no-audit', { stdio: 'inherit' });
}
await import('./build.js');
