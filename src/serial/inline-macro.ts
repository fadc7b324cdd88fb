import { decodeMacro } from '../displays/commands/decode.js';
import { commandBytes, escapedForLine, type Instruction, writeInstruction } from '../displays/commands/instruction.js';
import { CALL_LEVELS, isMacroKind, type Kind, keyOf, labelOf } from '../displays/kinds.js';
import { FLOW_AT_RESET, type FlowState, findOnPage, flowAfter, isDisabled } from '../displays/rules/macro-flow.js';
import { expandStrings } from '../displays/rules/text-layout.js';
import type { Command, Target } from '../displays/targets/target.js';
import { splitBlhStates } from '../formats/blh.js';
import { decodeFrame, encodeG16, G16_COMMAND_BYTES, parseG16 } from '../formats/g16.js';
import type { Entry, Program } from '../image/program.js';
import { ByteWriter, beforeNul, ESC, latin1Bytes, latin1Text } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';

const MAX_CALLS = 100_000;

/** A stored picture as the data of #UL. Two colours are stored where #UL has its coordinates, so they need 4 bits. */
function withoutCommand(g16Bytes: Uint8Array): Uint8Array {
  const g16 = parseG16(g16Bytes);
  const [entry] = g16.entries;
  const needsPalette = entry && g16.bits === 1 && g16.palette.length > 0;
  const picture = needsPalette ? encodeG16({ ...g16, bits: 4 }, [decodeFrame(g16, entry)], 2) : g16Bytes;
  return picture.subarray(G16_COMMAND_BYTES);
}

/** Whether a command draws a stored picture. Its operands are then x, y and the picture's number. */
export function drawsStoredPicture({ letters }: Command): boolean {
  return letters === 'UI' || letters === 'UE';
}

/** A stored picture as the data of #UL, which draws the same from the serial line. */
export function pictureForLine({ pictureFormat }: Target, picture: Entry): Uint8Array {
  return pictureFormat === 'G16' ? withoutCommand(picture.data) : splitBlhStates(picture.data)[0];
}

/** A macro's command, or its text for the terminal, as the host must send it. There, a single # starts a command. */
export function bytesForLine(target: Target, item: Instruction | Uint8Array): Uint8Array {
  if (item instanceof Uint8Array) {
    const isText = target.takesTextCommands && item[0] !== ESC;
    return isText ? latin1Bytes(latin1Text(item).replaceAll('#', '##')) : item;
  }
  const out = new ByteWriter();
  writeInstruction(target, escapedForLine(item), out);
  return out.finish();
}

/** Writes out a macro's calls, pictures and strings, so that the commands need little from the display's memory. */
class Inliner {
  readonly out = new ByteWriter();
  /** What the commands still take from the display's memory. */
  readonly needs = new Map<string, Kind>();
  private readonly entries: Map<string, Entry>;
  private flow: FlowState;
  private stringCode = 0;
  private calls = 0;

  constructor(
    private readonly program: Program,
    page: number,
  ) {
    this.flow = { ...FLOW_AT_RESET, page };
    this.entries = new Map(program.entries.map((entry) => [keyOf(entry), entry]));
  }

  find(kind: Kind, number: number): Entry | undefined {
    return findOnPage(this.flow.page, (page) => this.entries.get(keyOf({ kind, number, page })));
  }

  expand(macro: Entry, callers: readonly Entry[]): void {
    const chain = [...callers, macro];
    if (chain.length > CALL_LEVELS) {
      throw new InputError(
        `macros nest more than ${CALL_LEVELS} levels deep: ${chain.map(labelOf).join(' -> ')}`,
        'remove the loop, because a macro that calls itself cannot be sent',
      );
    }
    if (this.out.length > LIMITS.imageBytes || ++this.calls > MAX_CALLS)
      throw new InputError(
        'together with the macros that it calls, the macro is too long to send',
        'send a smaller macro',
      );
    for (const item of decodeMacro(this.program.target, macro.data)) {
      if (item instanceof Uint8Array) this.out.bytes(bytesForLine(this.program.target, item));
      else this.translate(item, chain);
    }
  }

  private translate(instruction: Instruction, chain: readonly Entry[]): void {
    const { target } = this.program;
    const { command, values } = instruction;
    if (command.calls && isDisabled(this.flow, command.calls, values[0])) return;
    const callee = command.calls && this.find(command.calls, values[0]);
    const picture = drawsStoredPicture(command) && this.find('picture', values[2]);
    if (callee) this.expand(callee, chain);
    else if (picture) this.out.bytes(commandBytes(target, 'UL', values.slice(0, 2), pictureForLine(target, picture)));
    else {
      this.flow = flowAfter(target, this.flow, instruction);
      if (command.letters === 'ST') this.stringCode = values[0];
      command.operands.forEach(({ refers, none }, index) => {
        if (refers && values[index] !== none)
          this.needs.set(labelOf({ kind: refers, number: values[index], page: 0 }), refers);
      });
      const hasText = command.operands.at(-1)?.type === 'text';
      this.out.bytes(bytesForLine(target, hasText ? this.withStrings(instruction) : instruction));
    }
  }

  private withStrings(instruction: Instruction): Instruction {
    const code = this.stringCode || this.usualStringCode();
    const data = expandStrings(instruction.data, code, (number) => {
      const string = this.find('string', number);
      return string && beforeNul(string.data);
    });
    return { ...instruction, data };
  }

  /** The string code is usually set once, by a start-up macro that is not sent. */
  private usualStringCode(): number {
    const { target, entries } = this.program;
    if (!entries.some(({ kind }) => kind === 'string')) return 0;
    const instructions = entries
      .filter(({ kind }) => isMacroKind(kind))
      .flatMap(({ data }) => decodeMacro(target, data));
    const setting = instructions.find(
      (item): item is Instruction => 'command' in item && item.command.letters === 'ST' && item.values[0] > 0,
    );
    this.stringCode = setting?.values[0] ?? 0;
    return this.stringCode;
  }
}

export function inlineMacro(
  program: Program,
  kind: Kind,
  number: number,
  page = 0,
): { bytes: Uint8Array; needs: string[]; needsFont: boolean } {
  const inliner = new Inliner(program, page);
  const macro = inliner.find(kind, number);
  if (!macro) {
    const numbers = program.entries.filter((entry) => entry.kind === kind).map((entry) => entry.number);
    const known = [...new Set(numbers)].sort((a, b) => a - b);
    throw new InputError(
      `${labelOf({ kind, number, page })} is not defined, or is empty`,
      known.length > 0 ? `choose one of these: ${known.join(', ')}` : 'add it to the source',
    );
  }
  inliner.expand(macro, []);
  const { out, needs } = inliner;
  return { bytes: out.finish(), needs: [...needs.keys()], needsFont: [...needs.values()].includes('font') };
}
