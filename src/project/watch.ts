import { setTimeout } from 'node:timers/promises';
import { AssetCache } from '../assets/jobs/cache.js';
import { listFolder, statOf } from '../support/disk.js';

const POLL_MS = 50;
/** An editor may save in several steps, so a build starts only when the files have not changed for this long. */
const SETTLE_MS = 15;

export interface Watched {
  dependencies: readonly string[];
  searchedFolders: readonly string[];
  /** Undefined if the build failed. */
  output?: unknown;
}

function fingerprint({ dependencies, searchedFolders }: Watched): string {
  const files = dependencies.map((file) => statOf(file)).map((stat) => stat && [stat.mtimeMs, stat.size, stat.ino]);
  return JSON.stringify([files, searchedFolders.map(listFolder)]);
}

/** Polls, which unlike change events works on network drives and with editors that save by renaming. */
async function untilChanged(watched: Watched, since: number): Promise<void> {
  const first = fingerprint(watched);
  // A missing file may have appeared during a failed build. After a good build, a changed folder means nothing,
  // because the build has written to it.
  const folders = watched.output ? [] : watched.searchedFolders;
  const savedMeanwhile = [...watched.dependencies, ...folders].some((file) => {
    const modified = statOf(file)?.mtimeMs ?? 0;
    return modified > since + 1 && modified <= Date.now();
  });
  const after = async (ms: number): Promise<string> => setTimeout(ms).then(() => fingerprint(watched));
  let latest = first;
  while (latest === first && !savedMeanwhile) latest = await after(POLL_MS);
  for (let previous = ''; latest !== previous; ) [previous, latest] = [latest, await after(SETTLE_MS)];
}

/** Runs `action`, and again whenever something that it read has changed. */
export async function watch(action: (cache: AssetCache) => Promise<Watched>): Promise<never> {
  const cache = new AssetCache();
  for (;;) {
    const started = Date.now();
    await untilChanged(await action(cache), started);
  }
}
