import { createHash } from 'node:crypto';

/** Unused results survive this many builds, so that a build that fails early does not empty the cache. */
const KEPT_BUILDS = 3;

const digestOf = (bytes: Uint8Array | string): string => createHash('sha256').update(bytes).digest('base64');

/** Replaces each file's bytes with their digest. Files are compared by content, never by modification time. */
function summaryOf(value: unknown): unknown {
  if (value instanceof Uint8Array) return digestOf(value);
  if (value instanceof Map) return summaryOf([...value]);
  if (typeof value !== 'object' || value === null) return value;
  return Object.entries(value).map(([name, each]) => [name, summaryOf(each)]);
}

/** Keeps converted assets from one build to the next. */
export class AssetCache {
  private readonly entries = new Map<string, { result: unknown; lastBuild: number }>();
  private build = 0;

  beginBuild(): void {
    this.build++;
    for (const [key, { lastBuild }] of this.entries) if (this.build - lastBuild > KEPT_BUILDS) this.entries.delete(key);
  }

  /** `convert` must depend on `inputs` alone, and inputs for different conversions must differ. */
  async through<Inputs extends object, Result>(
    inputs: Inputs,
    convert: (inputs: Inputs) => Result | Promise<Result>,
  ): Promise<Result> {
    const key = digestOf(JSON.stringify(summaryOf(inputs)));
    const result = this.entries.has(key) ? (this.entries.get(key)?.result as Result) : await convert(inputs);
    this.entries.set(key, { result, lastBuild: this.build });
    return result;
  }
}
