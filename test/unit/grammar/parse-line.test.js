import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLine } from '../../../grammar/parse-line.ts';
import { LineParser } from '../../../grammar/parser.ts';
import { nodesOf } from '../../../grammar/walk.ts';

const parse = (line) => parseLine(line, (letters) => ['ZL', 'R', 'RR'].includes(letters));
const textOf = (line, { start, end }) => line.slice(start, end);

test("the grammar passes Chevrotain's own validation", () => {
  expect(() => new LineParser(true)).not.toThrow();
});

test.each(['', ' \t', '; remark', '\u3000; remark'])('%j holds nothing', (line) => {
  expect(parse(line)).toEqual({});
});

test.each([
  ['#RR1,2', 'RR', ['1', '2']],
  ['#Rx,2', 'R', ['x', '2']],
  [' # zl KIT240-7, "a;b" 13 ; remark', 'zl', ['KIT240-7', '"a;b"', '13']],
])('%s is the longest known command', (line, letters, args) => {
  const { statement, problem } = parse(line);
  expect(problem).toBeUndefined();
  expect(statement.letters).toBe(letters);
  expect(statement.args.map((arg) => textOf(line, arg))).toEqual(args);
});

test.each([
  ['#ZL 10, y+', { type: 'command', letters: 'ZL' }, ['10'], 'expected a value but found the end of the line'],
  ['#ZL 10, 20, "Hel', { type: 'command' }, ['10', '20'], 'this " is never closed'],
  ['#ZL 10, 0x', { type: 'command' }, ['10'], '0x is not a number'],
  ['Picture: 1[2] <ico', { type: 'directive', name: 'Picture' }, ['1', '[2]'], 'this < is never closed'],
  ['EA eDIP240-7 "Ti', { type: 'target', name: 'EA eDIP240-7' }, [], 'this " is never closed'],
  [
    '!NAME! = "a" (',
    { type: 'stringConstant', name: 'NAME' },
    ['"a"'],
    'expected a value but found the end of the line',
  ],
])('the half-typed %s gives what stands before the problem', (line, head, args, message) => {
  const { statement, problem } = parse(line);
  expect(statement).toMatchObject(head);
  expect(statement.args.map((arg) => textOf(line, arg))).toEqual(args);
  expect(problem.message).toBe(message);
});

test('a half-typed assignment gives its name', () => {
  expect(parse('width = MAX(1,').statement.expression).toMatchObject({ type: 'name', name: 'width' });
});

test('any line gives a statement or a problem within itself, whatever came before', () => {
  const pieces = [...'()[]{}<>!=.$%#;"\'+-é ,:', '#ZL', 'x', 'LO', '17', '++', '<<', '+=', 'eDIP240-7', '!s!', '"a"'];
  const lines = fc.array(fc.constantFrom(...pieces), { maxLength: 10 }).map((parts) => parts.join(''));
  const holds = (line) => {
    const { statement, problem } = parse(line);
    expect(Boolean(statement || problem)).toBe(!/^ *(;|$)/.test(line));
    for (const span of [problem, ...(statement ? [statement, ...nodesOf(statement)] : [])].filter(Boolean))
      expect(span.start >= 0 && span.start < span.end && span.end <= line.length + 1).toBe(true);
    expect(parse('x').statement).toEqual({ type: 'directive', name: 'x', args: [], start: 0, end: 1 });
  };
  fc.assert(fc.property(lines, holds), { seed: 1, numRuns: 10_000 });
});
