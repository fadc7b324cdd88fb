import path from 'node:path';
import { compileProject } from '../compiler/compile.js';
import { firstDifference } from '../readback/compare.js';
import { decompile as decompileProgram, MAIN_SOURCE } from '../readback/decompile.js';
import { sameBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { plural } from '../support/words.js';
import { openUploadFile, programOf } from './open-image.js';
import { printResult } from './output.js';
import { writeProject } from './write-project.js';

export async function decompile(
  name: string,
  flags: { output: string; force?: boolean; layout?: string },
): Promise<void> {
  const program = programOf(name, openUploadFile(name), flags.layout);
  const files = await decompileProgram(program);
  writeProject(flags.output, files, { inputs: [name, flags.layout], force: flags.force });
  const source = path.join(flags.output, MAIN_SOURCE);
  const { output, diagnostics } = await compileProject(source, { layout: flags.layout });
  if (!output || !sameBytes(output.image, program.file.bytes)) {
    const cause = output
      ? `it differs from offset ${firstDifference(output.image, program.file.bytes)} on`
      : diagnostics.find(({ severity }) => severity === 'error')?.message;
    throw new InputError(
      `${source} was written, but does not build back to the same bytes: ${cause}`,
      'build it, and edipc diff shows what differs; keep the image',
    );
  }
  printResult(`Wrote ${source} and ${plural(files.size - 1, 'more file')}. They build back to the same bytes.`);
}
