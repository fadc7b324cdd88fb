import { comparePrograms } from '../readback/compare.js';
import { openUploadFile, programOf } from './open-image.js';
import { EXIT, printResult } from './output.js';

export function diff(nameA: string, nameB: string, flags: { layout?: string }): void {
  const [a, b] = [nameA, nameB].map((name) => programOf(name, openUploadFile(name), flags.layout));
  const lines = comparePrograms(a, b, [nameA, nameB]).map(({ text }) => text);
  printResult(lines.length > 0 ? lines.join('\n') : 'The images are the same.');
  if (lines.length > 0) process.exitCode = EXIT.failed;
}
