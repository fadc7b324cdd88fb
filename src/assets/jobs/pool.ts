import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { packageFile } from '../../package.js';
import { unlessInputError } from '../../support/errors.js';
import { loadSharp, sharpFormat } from '../pictures/files/sharp.js';
import type { Outcome, PictureJob } from './job.js';
import { runJob } from './run-job.js';

/** A lane converts one job at a time, either on this thread or on a worker. */
type Lane = (job: PictureJob) => Promise<Outcome>;

/** Workers start only after this much continuous work. Starting one would slow a shorter build down. */
const WORKERS_AFTER_MS = 400;

function workerLane(): Lane {
  let worker: Worker | undefined;
  return async (job): Promise<Outcome> => {
    // sharp's libraries stay loaded only if the main thread holds them too.
    if (job.files.some(({ bytes }) => sharpFormat(bytes))) unlessInputError(loadSharp);
    const { Worker } = await import('node:worker_threads');
    // The Node flags of a program that imports edipc, such as --input-type, may not suit this file.
    worker ??= new Worker(packageFile('dist/convert-worker.js'), { execArgv: [] }).on('error', () => {
      // A worker ends after an error, and the next job would wait for it forever.
      worker = undefined;
    });
    worker.ref();
    worker.postMessage(job);
    const [outcome] = await once(worker, 'message');
    worker.unref();
    return outcome;
  };
}

/** Shares jobs between this thread and, if there is enough work, one worker for each other core. */
export class Pool {
  /** The jobs that wait for a lane. */
  private readonly waiting: ((lane: Lane) => void)[] = [];
  /** This thread runs four lanes, so that sharp's own threads can decode pictures while it encodes another. */
  private readonly idle: Lane[] = [runJob, runJob, runJob, runJob];
  private busy = 0;
  private busySince = 0;

  constructor(
    private unstartedWorkers = availableParallelism() - 1,
    private readonly workersAfterMs = WORKERS_AFTER_MS,
  ) {}

  convert(job: PictureJob): Promise<Outcome> {
    return new Promise((resolve) => {
      if (this.busy + this.waiting.length === 0) this.busySince = Date.now();
      this.waiting.push((lane) => resolve(this.run(lane, job)));
      this.dispatch();
    });
  }

  private freeLane(): Lane | undefined {
    const isLong = Date.now() - this.busySince >= this.workersAfterMs;
    if (this.idle.length > 0 || !isLong || this.unstartedWorkers === 0) return this.idle.shift();
    this.unstartedWorkers--;
    return workerLane();
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const lane = this.freeLane();
      if (!lane) return;
      this.waiting.shift()?.(lane);
    }
  }

  private run(lane: Lane, job: PictureJob): Promise<Outcome> {
    this.busy++;
    // BMPs are converted without any pause, so let the event loop deliver the workers' results before the next job.
    return lane(job).finally(() => setImmediate(() => this.release(lane)));
  }

  private release(lane: Lane): void {
    this.busy--;
    this.idle.push(lane);
    this.dispatch();
  }
}

export const SHARED_POOL = new Pool();
