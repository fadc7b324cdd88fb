import { describeResponse } from '../../link/describe-response.js';
import { decodeResponses, type Response } from '../../link/responses.js';
import { concat, ESC } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import type { Target } from '../../targets/target.js';

const MOST_PIECES = 200_000;
const MOST_BYTES = 16 << 20;
/** A grey hard copy has the most: its header and two layers. */
const PIECES_OF_A_RESPONSE = 3;

/** What a display sent, in the pieces in which it did, so that two #SB in a row stay two things. */
export class Answers {
  private readonly pieces: Uint8Array[] = [];
  private bytes = 0;

  constructor(private readonly target: Target) {}

  private get isFull(): boolean {
    return this.pieces.length > MOST_PIECES || this.bytes > MOST_BYTES;
  }

  add(piece: Uint8Array): void {
    if (piece.length === 0 || this.isFull) return;
    this.pieces.push(piece);
    this.bytes += piece.length;
  }

  private responseAt(index: number): { response: Response; pieces: number } {
    const { family } = this.target;
    const bytes = this.pieces[index];
    // The KIT240's answers are bare bytes, whatever they look like.
    const mayBeResponse = family !== 'kit' && bytes[0] === ESC;
    for (let pieces = 1; mayBeResponse && pieces <= PIECES_OF_A_RESPONSE; pieces++) {
      const [response, ...more] = decodeResponses(concat(this.pieces.slice(index, index + pieces)), family === 'tft');
      if (response.type !== 'bytes' && more.length === 0) return { response, pieces };
    }
    return { response: { type: 'bytes', bytes }, pieces: 1 };
  }

  /** One for each thing, with no bytes left out. */
  lines(): string[] {
    if (this.isFull)
      throw new InputError(
        'the display sent too much to list',
        'wait less long, or look for a macro that sends without end',
      );
    const lines: string[] = [];
    for (let index = 0; index < this.pieces.length; ) {
      const { response, pieces } = this.responseAt(index);
      lines.push(describeResponse(response, Number.POSITIVE_INFINITY));
      index += pieces;
    }
    return lines;
  }
}
