// With --hosted the display stores nothing, and the driver sends each macro and picture when it is needed. This file
// says which commands the player in c/edip_hosted.c carries out itself, and writes the project's macros and pictures
// for that player. hosted-checks.ts reports what cannot work in this way.

import { decodeMacro } from '../displays/commands/decode.js';
import type { Instruction } from '../displays/commands/instruction.js';
import { type Kind, labelOf, nounOf } from '../displays/kinds.js';
import type { Command, Target } from '../displays/targets/target.js';
import type { Entry, Program } from '../image/program.js';
import { bytesForLine, drawsStoredPicture, pictureForLine } from '../serial/inline-macro.js';
import { concat, ESC, hex } from '../support/bytes.js';
import { HOSTED_KINDS } from './hosted-checks.js';

/** By a command's letters, the action in c/edip_hosted.h that replaces it. Calls and pictures come on top. */
const ACTIONS: Record<string, string> = {
  NM: 'MENU_CHOICE',
  NS: 'SEND_ITEM',
  YA: 'WATCH_INPUTS',
  YI: 'INVERT_INPUTS',
  YM: 'SET_OUTPUTS',
  YD: 'ASSIGN_EDGE',
};
/** Where answers are bare bytes, the player must tell every one of them from a key's code. */
const BARE_ANSWER_ACTIONS: Record<string, string> = {
  S: 'SEND_BYTE',
  YR: 'SEND_INPUTS',
  TW: 'SEND_KEY',
  IR: 'READ_I2C',
  TA: 'KEY_MODE',
};

const MAX_STEP_BYTES = 255;
const BYTES_PER_LINE = 16;

/** Bytes for the display, or an action with its operands. */
type Step = Uint8Array | { action: string; values: readonly number[] };

/** `touchMacro` gives TOUCH_MACRO. */
function actionOfKind(kind: Kind): string {
  return nounOf(kind).toUpperCase().replace(/\W/g, '_');
}

function actionOf(target: Target, command: Command): string | undefined {
  if (command.calls) return actionOfKind(command.calls);
  if (drawsStoredPicture(command)) return actionOfKind('picture');
  return ACTIONS[command.letters] ?? (target.hasFramedAnswers ? undefined : BARE_ANSWER_ACTIONS[command.letters]);
}

/** Every action takes three operands. */
function actionAsC(action: string, operands: readonly (string | number)[]): string {
  return [`EDIP_DO_${action}`, ...operands, 0, 0, 0].slice(0, 4).join(', ');
}

/** The C expression for a command that the player carries out. `args` names the parameters of the command's function. */
export function hostedCall(target: Target, command: Command, args: readonly string[]): string | undefined {
  const action = actionOf(target, command);
  if (action === 'SEND_BYTE') return `edip_hosted_send_bytes(display, ${args.join(', ')})`;
  return action && `edip_hosted_command(display, ${actionAsC(action, args)})`;
}

/** How many key, menu and port events the bytes of an #SB imitate. Those must not run a macro. */
function imitatedEvents(data: Uint8Array): number {
  let count = 0;
  for (let at = data.indexOf(ESC); at >= 0 && at + 2 < data.length; at = data.indexOf(ESC, at + 3 + data[at + 2]))
    if ('ANP'.includes(String.fromCharCode(data[at + 1])) && data[at + 2] === 1) count++;
  return count;
}

function stepsOfItem(target: Target, item: Instruction | Uint8Array): Step[] {
  if (item instanceof Uint8Array) return [bytesForLine(target, item)];
  const action = actionOf(target, item.command);
  if (action === 'SEND_BYTE') return [...item.data].map((byte) => ({ action, values: [byte] }));
  if (action) return [{ action, values: item.values }];
  const events = item.command.letters === target.sendLetters ? imitatedEvents(item.data) : 0;
  return [...(events > 0 ? [{ action: 'PASS_EVENTS', values: [events] }] : []), bytesForLine(target, item)];
}

/** Commands that follow each other share a step. */
function stepsOfMacro(target: Target, macro: Entry): Step[] {
  const steps: Step[] = [];
  for (const step of decodeMacro(target, macro.data).flatMap((item) => stepsOfItem(target, item))) {
    const last = steps.at(-1);
    if (step instanceof Uint8Array && last instanceof Uint8Array) steps[steps.length - 1] = concat([last, step]);
    else steps.push(step);
  }
  return steps;
}

function piecesOf(bytes: Uint8Array, size: number): Uint8Array[] {
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * size, (index + 1) * size));
}

function bytesAsC(bytes: Uint8Array): string[] {
  return piecesOf(bytes, BYTES_PER_LINE).map((line) => [...line].map((byte) => `0x${hex(byte)}`).join(', '));
}

function stepAsC(step: Step): string[] {
  if (!(step instanceof Uint8Array)) return [`0, ${actionAsC(step.action, step.values)}`];
  return piecesOf(step, MAX_STEP_BYTES).flatMap((piece) => [`${piece.length}`, ...bytesAsC(piece)]);
}

function arrayNameOf({ kind, number }: Entry): string {
  return `${actionOfKind(kind).toLowerCase()}_${number}`;
}

function entryAsC(target: Target, entry: Entry): string {
  const lines =
    entry.kind === 'picture' ? bytesAsC(pictureForLine(target, entry)) : stepsOfMacro(target, entry).flatMap(stepAsC);
  const body = lines.map((line) => `  ${line},\n`).join('');
  return `/* ${labelOf(entry)} */\nstatic const uint8_t ${arrayNameOf(entry)}[] EDIP_PROGMEM = {\n${body}};\n`;
}

/** The text of edip_macros.c. The file exists without --hosted too, so that a Makefile's list of sources stays right. */
export function hostedMacrosAsC({ target, entries }: Program, isHosted: boolean): string {
  const head = '/* Generated by edipc; do not edit. With --hosted, this file holds the macros and pictures. */';
  const opening = `${head}\n#include "edip_hosted.h"\n`;
  if (!isHosted) return opening;
  const held = entries.filter(({ kind }) => HOSTED_KINDS.includes(kind));
  const rows = held.map((entry) => {
    const name = arrayNameOf(entry);
    return `  {EDIP_DO_${actionOfKind(entry.kind)}, ${entry.number}, sizeof ${name}, ${name}},\n`;
  });
  const table = `const edip_stored edip_stored_items[] EDIP_PROGMEM = {\n${rows.join('')}  {0, 0, 0, NULL},\n};\n`;
  return [opening, ...held.map((entry) => entryAsC(target, entry)), table].join('\n');
}
