import { parentPort } from 'node:worker_threads';
import type { PictureJob } from './job.js';
import { runJob } from './run-job.js';

parentPort?.on('message', async (job: PictureJob) => parentPort?.postMessage(await runJob(job)));
