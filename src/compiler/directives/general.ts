import type { Argument, Statement } from '../../../grammar/syntax.js';
import { plural } from '../../support/words.js';
import { requireTarget } from '../../targets/index.js';
import { applyLayoutFile, readLayoutFile } from '../../targets/layout-file.js';
import type { Target } from '../../targets/target.js';
import type { Build } from '../build.js';
import { at, SourceError } from '../diagnostics.js';
import { evaluateWithin } from '../evaluate.js';
import { findFile } from '../load-file.js';
import { runSource } from '../run-source.js';
import { evaluateText } from '../text.js';
import { type Arguments, type Directive, setting } from './arguments.js';

const MOST_BAUD = 4_000_000;

export function useTarget(build: Build, target: Target): Target {
  const { layout } = build.options;
  build.target = layout ? applyLayoutFile(target, readLayoutFile(layout)) : target;
  return build.target;
}

export function nameTarget(build: Build, statement: Statement & { name: string; args: Argument[] }): void {
  build.targetFailed = true;
  const named = at(statement, () => requireTarget(statement.name));
  if (build.target && build.target.name !== named.name) {
    const other = build.targetPlace
      ? `line ${build.targetPlace.line.number} of ${build.targetPlace.line.file}`
      : '--target';
    throw new SourceError(
      statement,
      `this names the ${named.name}, but ${other} names the ${build.target.name}`,
      'keep one of the two',
    );
  }
  const { titleLength } = build.target ?? useTarget(build, named);
  build.targetPlace = build.place(statement);
  const title = evaluateText(build, statement.args);
  const span = statement.args[0] ?? statement;
  if (title.length > titleLength)
    build.warn('title', span, `the title has ${title.length} characters, and is cut to ${titleLength}`, 'shorten it');
  if (title.some((byte) => byte < 32))
    build.warn('title', span, 'the control characters in the title are stored as spaces', 'remove them');
  build.title = title.subarray(0, titleLength).map((byte) => Math.max(byte, 32));
}

export function mapCharacters(build: Build, statement: Statement & { type: 'codeMapping' }): void {
  const { codeTable } = build;
  if (!codeTable)
    throw new SourceError(statement, 'no code table is open', 'put a line such as CodeTable: 1 before this one');
  const characters = [...statement.characters];
  if (characters.length !== statement.args.length) {
    const message = `there are ${plural(characters.length, 'character')} but ${plural(statement.args.length, 'code')}`;
    throw new SourceError(
      statement,
      message,
      'give each character one code; if the characters look wrong, pass --encoding',
    );
  }
  const codes = statement.args.map((code) => evaluateWithin(build, code, 'the code', 0, 255));
  for (const [index, character] of characters.entries()) codeTable.set(character, codes[index]);
}

function selectCodeTable(build: Build, number: number): void {
  if (number > 0 && !build.codeTables.has(number)) build.codeTables.set(number, new Map());
  build.codeTable = build.codeTables.get(number);
}

export function serialPort(name: string): Directive {
  return {
    usage: 'baud',
    run(build, args): void {
      build.upload.port = name.toUpperCase();
      if (args.peek()) build.upload.baud = args.number('the baud rate', 1, MOST_BAUD);
    },
  };
}

function usbPort(build: Build, args: Arguments): void {
  if (args.peek()?.type !== 'quoted') build.upload.baud = args.number('the baud rate', 1, MOST_BAUD);
  build.upload.usbDevice = args.peek() ? args.quoted('the device name') : '';
}

/** flash verifies in any case, and a build starts no simulator. */
const ACCEPTED: Directive = { usage: '', run: (_, args): void => void args.rest() };

export const GENERAL_DIRECTIVES: Record<string, Directive> = {
  Include: {
    usage: '<file>',
    run(build, args): Promise<void> {
      const path = args.path();
      args.end();
      return runSource(build, findFile(build, path));
    },
  },
  Path: {
    usage: '<folder>',
    run(build, args): void {
      const { path } = args.path();
      if (build.file) build.file.searchPath = path;
    },
  },
  Destination: {
    usage: '<file>',
    run(build, args): void {
      build.destination = args.path().path;
    },
  },
  CodeTable: setting('the code table', 0, 255, selectCodeTable),
  USB: { usage: '[baud,] "device"', run: usbPort },
  AutoScan: setting('AutoScan', 0, 1, (build, value) => {
    build.upload.autoScan = value === 1;
  }),
  RS485Adr: setting('the address', 0, 255, (build, value) => {
    build.upload.address = value;
  }),
  Verify: ACCEPTED,
  Simulation: ACCEPTED,
  Info: {
    usage: '',
    run(build, args): void {
      args.rest();
      build.warn('ignored-directive', args.span, 'the meaning of Info is not known, so it is ignored', 'remove it');
    },
  },
};
