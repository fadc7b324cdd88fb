import type { Target } from '../../displays/targets/target.js';
import { type Answer, decodeAnswers, describeAnswer } from '../../serial/protocol/answers.js';
import { concat, ESC } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';

const MAX_PIECES = 200_000;
const MAX_BYTES = 16 << 20;
/** A grey hard copy is sent as a header and two layers. */
const MAX_PIECES_OF_AN_ANSWER = 3;

/** Collects what a display sends. Each piece is kept apart, so that two #SB commands in a row give two lines. */
export class Answers {
  private readonly pieces: Uint8Array[] = [];
  private bytes = 0;

  constructor(private readonly target: Target) {}

  private get isFull(): boolean {
    return this.pieces.length > MAX_PIECES || this.bytes > MAX_BYTES;
  }

  add(piece: Uint8Array): void {
    if (piece.length === 0 || this.isFull) return;
    this.pieces.push(piece);
    this.bytes += piece.length;
  }

  private answerAt(index: number): { answer: Answer; pieces: number } {
    const bytes = this.pieces[index];
    for (let pieces = 1; bytes[0] === ESC && pieces <= MAX_PIECES_OF_AN_ANSWER; pieces++) {
      const [answer, ...more] = decodeAnswers(this.target, concat(this.pieces.slice(index, index + pieces)));
      if (answer.type !== 'bytes' && more.length === 0) return { answer, pieces };
    }
    return { answer: { type: 'bytes', bytes }, pieces: 1 };
  }

  /** One line for each answer, with all of its bytes. */
  lines(): string[] {
    if (this.isFull)
      throw new InputError(
        'the display sent too much to list',
        'wait less long, or look for a macro that sends without end',
      );
    const lines: string[] = [];
    for (let index = 0; index < this.pieces.length; ) {
      const { answer, pieces } = this.answerAt(index);
      lines.push(describeAnswer(answer, Number.POSITIVE_INFINITY));
      index += pieces;
    }
    return lines;
  }
}
