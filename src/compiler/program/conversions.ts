import type { AssetCache } from '../../assets/jobs/cache.js';
import type { Outcome, PictureJob } from '../../assets/jobs/job.js';
import { SHARED_POOL } from '../../assets/jobs/pool.js';
import { sum } from '../../support/numbers.js';
import type { Reporter } from '../diagnostics/reporter.js';

/** Limits on the conversions that wait in memory. They are fixed, so that a build behaves the same on every machine. */
const MAX_PENDING = 64;
const MAX_PENDING_BYTES = 64 * 1024 * 1024;

/** Converts pictures while the compiler reads on. Results and messages come as if it had waited for each. */
export class Conversions {
  readonly pending: { inputBytes: number; finish(): Promise<void> }[] = [];

  constructor(
    private readonly reporter: Reporter,
    public cache?: AssetCache,
  ) {}

  async keepResults(): Promise<void> {
    this.cache ??= new (await import('../../assets/jobs/cache.js')).AssetCache();
  }

  /** Converts at once, unless an earlier build has the result for these inputs. */
  async cached<Inputs extends object, Result>(
    inputs: Inputs,
    convert: (inputs: Inputs) => Result | Promise<Result>,
  ): Promise<Result> {
    return this.cache ? this.cache.through(inputs, convert) : convert(inputs);
  }

  /** Starts a conversion. `use` is called with the result later, in the order of the source. */
  async start(job: PictureJob, use: (outcome: Outcome) => void): Promise<void> {
    const converting = this.cached(job, (each) => SHARED_POOL.convert(each));
    // A rejection is thrown later by `finish`. Until then, Node must not count it as unhandled.
    converting.catch(() => {});
    const inTurn = this.reporter.keepTurn();
    this.pending.push({
      inputBytes: sum(job.files.map(({ bytes }) => bytes.length)),
      finish: () => converting.then((outcome) => inTurn(() => use(outcome))),
    });
    while (this.isFull) await this.pending.shift()?.finish();
  }

  private get isFull(): boolean {
    const bytes = sum(this.pending.map(({ inputBytes }) => inputBytes));
    return this.pending.length > MAX_PENDING || bytes > MAX_PENDING_BYTES;
  }

  async finishAll(): Promise<void> {
    while (this.pending.length > 0) await this.pending.shift()?.finish();
  }
}
