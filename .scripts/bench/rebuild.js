import { setTimeout } from 'node:timers/promises';
import { startEdipc } from '../../test/helpers/process.js';

const EDITS = 9;

/** The first build of `--watch`, and the time from each later save to its image, polling included. */
export async function measureRebuilds(cwd, project) {
  let started = performance.now();
  const watching = startEdipc(['build', project.source, '--watch', '-Wno-no-fonts'], { cwd });
  const untilBuild = async (number) => {
    await watching.until(new RegExp(`(Watching[^]*?){${number}}`));
    return performance.now() - started;
  };
  try {
    const firstMs = await untilBuild(1);
    const againMs = [];
    for (let edit = 0; edit < EDITS; edit++) {
      await setTimeout(300 + 7 * edit);
      started = performance.now();
      project.write(`edit ${edit}`);
      againMs.push(await untilBuild(edit + 2));
    }
    return { firstMs, againMs };
  } finally {
    await watching.stop();
  }
}
