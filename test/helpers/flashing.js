import { readFileSync } from 'node:fs';
import { parseIntactFile } from '../../src/image/image-file.ts';
import { withChannel } from '../../src/serial/connect.ts';
import { upload } from '../../src/serial/upload.ts';
import { fixture, MONO, outputOf, TFT } from './project.js';

export const FILES = {
  [TFT]: parseIntactFile(readFileSync(fixture('cases/tft/expected.df'))),
  [MONO]: parseIntactFile(readFileSync(fixture('cases/mono/expected.eep'))),
};
export const fileOf = async (source, options) => parseIntactFile((await outputOf(source, options)).image);
export const flash = (line, file, options = {}, since = undefined) =>
  withChannel(line, options, (channel) => upload(channel, file, options, since));
export const failure = (promise) =>
  promise.then(
    () => 'no error',
    (error) => `${error.message}\n${error.fix}`,
  );
export const isBlank = ({ memory }) => Buffer.compare(memory, Buffer.alloc(memory.length, 0xff)) === 0;
