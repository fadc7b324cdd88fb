import { type Expression, FUNCTIONS, type FunctionName, type Statement } from '../../../grammar/syntax.js';
import { nodesOf } from '../../../grammar/walk.js';
import { type KnownKind, labelOf, PAGES } from '../../displays/kinds.js';
import { expandStrings, measureText, splitLines } from '../../displays/rules/text-layout.js';
import type { Size } from '../../formats/picture.js';
import { shapeOf } from '../../image/shape.js';
import { beforeNul } from '../../support/bytes.js';
import { sum } from '../../support/numbers.js';
import { nearest } from '../../support/words.js';
import { FollowOn, SourceError, unknownWord } from '../diagnostics/diagnostics.js';
import type { Scope } from '../pass.js';
import type { Definition } from '../program/definitions.js';
import { evaluate, evaluateWithin } from './evaluate.js';
import { evaluateText } from './text.js';

type Call = Expression & { name: string; args: Expression[] };
interface Builtin {
  usage: string;
  counts: [least: number, most: number];
  /** The function reads a stored picture or font, so pending conversions must finish first. */
  measures?: boolean;
  run(scope: Scope, call: Call): number;
}

function numeric(usage: string, least: number, most: number, run: (values: number[]) => number): Builtin {
  return {
    usage,
    counts: [least, most],
    run: (scope, { args }): number => run(args.map((arg) => evaluate(scope, arg))),
  };
}

/** Rounded, so that SIN(300, 100) is 50. How the vendor rounds is not known. */
function trigonometric(wave: (radians: number) => number): Builtin {
  return numeric('tenthsOfDegree, amplitude', 2, 2, ([angle, amplitude]) =>
    Math.round(wave((angle * Math.PI) / 1800) * amplitude),
  );
}

function random(scope: Scope, { args }: Call): number {
  const [from, to, delta] = args.map((arg) => evaluate(scope, arg));
  return scope.symbols.random(from, to, delta);
}

function pageOf(scope: Scope, node: Expression | undefined): number {
  return node ? evaluateWithin(scope, node, 'page', 0, PAGES - 1) : 0;
}

function requireDefined(scope: Scope, kind: KnownKind, number: number, page: number, node: Expression): Definition {
  const definition = scope.definitions.visible(kind, number, page);
  if (definition?.failed) throw new FollowOn();
  if (definition) return definition;
  throw new SourceError(node, `${labelOf({ kind, number, page })} has not been defined`, 'define it before this line');
}

function objectSize(kind: KnownKind, side: keyof Size): Builtin {
  return {
    usage: 'number [, page]',
    counts: [1, 2],
    measures: true,
    run(scope, call): number {
      const [number, page] = call.args;
      const target = scope.targetChoice.require(call);
      const object = requireDefined(scope, kind, evaluate(scope, number), pageOf(scope, page), number);
      return shapeOf(target, object)[side] ?? 0;
    },
  };
}

/** The fields of STRING_P's result: name, least value, and bits. */
const TEXT_PARAMETERS = [
  ['zoomX', 1, 3],
  ['zoomY', 1, 3],
  ['addWidth', 0, 4],
  ['addHeight', 0, 4],
  ['space', 0, 8],
  ['stringCode', 0, 8],
] as const;
const shiftOf = (field: number): number => sum(TEXT_PARAMETERS.slice(0, field).map(([, , bits]) => bits));

function packParameters(scope: Scope, { args }: Call): number {
  return sum(
    TEXT_PARAMETERS.map(
      ([name, least, bits], i) =>
        (evaluateWithin(scope, args[i], name, least, least + 2 ** bits - 1) - least) << shiftOf(i),
    ),
  );
}

function textSize(side: keyof Size): Builtin {
  return {
    usage: 'number or !NAME!, parameters, font [, page]',
    counts: [3, 4],
    measures: true,
    run(scope, call): number {
      const [subject, parameters, font, pageNode] = call.args;
      const page = pageOf(scope, pageNode);
      const packed = evaluate(scope, parameters);
      const [zoomX, zoomY, addWidth, addHeight, spaceWidth, code] = TEXT_PARAMETERS.map(
        ([, least, bits], i) => ((packed >> shiftOf(i)) & (2 ** bits - 1)) + least,
      );
      const stored = (number: number): Uint8Array =>
        beforeNul(requireDefined(scope, 'string', number, page, subject).data);
      const isText = ['stringName', 'stringCall', 'quoted', 'hex'].includes(subject.type);
      const text = isText
        ? expandStrings(scope.codes.bytesOf(evaluateText(scope, [subject]), { page }), code, stored)
        : stored(evaluate(scope, subject));
      const glyphs = scope.definitions.fontOf(requireDefined(scope, 'font', evaluate(scope, font), page, font));
      const lines = splitLines(text, scope.targetChoice.require(call).markup);
      return measureText(glyphs, lines, { zoomX, zoomY, addWidth, addHeight, spaceWidth, lineGap: 0 })[side];
    },
  };
}

const BUILTINS: Record<FunctionName, Builtin> = {
  LO: numeric('value', 1, 1, ([value]) => value & 0xff),
  HI: numeric('value', 1, 1, ([value]) => (value >> 8) & 0xff),
  MIN: numeric('value, ...', 1, 1000, (values) => Math.min(...values)),
  MAX: numeric('value, ...', 1, 1000, (values) => Math.max(...values)),
  AVG: numeric('value, ...', 1, 1000, (values) => Math.trunc(sum(values) / values.length)),
  RANDOM: { usage: 'min, max [, delta]', counts: [2, 3], run: random },
  SIN: trigonometric(Math.sin),
  COS: trigonometric(Math.cos),
  TAN: trigonometric(Math.tan),
  PICTURE_W: objectSize('picture', 'width'),
  PICTURE_H: objectSize('picture', 'height'),
  BUTTON_W: objectSize('button', 'width'),
  BUTTON_H: objectSize('button', 'height'),
  ANIMATION_W: objectSize('animation', 'width'),
  ANIMATION_H: objectSize('animation', 'height'),
  INSTRUMENT_W: objectSize('instrument', 'width'),
  INSTRUMENT_H: objectSize('instrument', 'height'),
  STRING_W: textSize('width'),
  STRING_H: textSize('height'),
  STRING_P: { usage: TEXT_PARAMETERS.map(([name]) => name).join(', '), counts: [6, 6], run: packParameters },
};

export function measuresObjects(statement: Statement): boolean {
  return nodesOf(statement).some(
    (node) => node.type === 'call' && BUILTINS[node.name.toUpperCase() as FunctionName]?.measures,
  );
}

export function callFunction(scope: Scope, call: Call): number {
  const name = call.name.toUpperCase();
  const builtin: Builtin | undefined = BUILTINS[name as FunctionName];
  if (!builtin) {
    const word = { start: call.start, end: call.start + call.name.length };
    const fix = 'if these are two operands, put a comma between them';
    throw unknownWord(call, `unknown function ${call.name}`, nearest(name, FUNCTIONS), fix, word);
  }
  const [least, most] = builtin.counts;
  if (call.args.length < least || call.args.length > most) {
    throw new SourceError(call, `${name} cannot take ${call.args.length} arguments`, `write ${name}(${builtin.usage})`);
  }
  return builtin.run(scope, call);
}
