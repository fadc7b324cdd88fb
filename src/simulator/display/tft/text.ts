/** A TFT's text in colour: plain text, and the scaled values of bars, instruments and analogue inputs. */

import { boxBetween } from '../../../displays/rules/boxes.js';
import { areaText, type PlacedText, textBox, valueText } from '../../../displays/rules/text-placement.js';
import type { Style } from '../../../displays/rules/text-state.js';
import type { Box } from '../../../formats/picture.js';
import { latin1Bytes, latin1Text } from '../../../support/bytes.js';
import { anchoredBehaviours, fontNumber, settingBehaviours, TextBlock } from '../common/text.js';
import type { Behaviours } from '../family.js';
import { type Graphics, storesColors } from './graphics.js';

export interface ColoredText {
  /** Where the display's rules put the text. */
  box: Box;
  draw(box?: Box): void;
}

/** Opens the text's font now, so that the text can be drawn later. Undefined if the font is missing. */
export function coloredText(
  graphics: Graphics,
  placed: PlacedText,
  colors: readonly number[],
): ColoredText | undefined {
  const { core } = graphics;
  const font = core.font(fontNumber(placed));
  if (!font) return undefined;
  const paper = graphics.colors.ink(colors[1]);
  const inkOf = graphics.inksOf(font.colors, colors, paper);
  const block = new TextBlock(core, font, placed);
  const box = textBox(placed, block.size);
  return { box, draw: (into = box): void => block.draw(into, (pixel) => (pixel === undefined ? paper : inkOf(pixel))) };
}

export function textBehaviours(graphics: Graphics): Behaviours {
  const { core, settings } = graphics;
  const colors = [8, 0];
  const draw = (placed: PlacedText): void =>
    coloredText(graphics, { ...placed, text: graphics.withStrings(placed.text) }, colors)?.draw();
  return {
    ...settingBehaviours(settings),
    ...anchoredBehaviours(core.target, settings, draw),
    FZ: storesColors(colors),
    ZB: (values, text): void => {
      core.screen.overlay(() => core.screen.fill(boxBetween(values), graphics.colors.ink(colors[1])));
      draw(areaText(core.target, settings, values, text));
    },
  };
}

/** Turns a value into text by a format such as "0=-12,00;100=12,00": two points of a straight line. */
export function scaler(format: Uint8Array): (value: number) => string {
  const number = String.raw`\s*(\d+)\s*=\s*([-+]?\d*(?:[.,]\d*)?)\s*`;
  const [, from, low, to, high] = new RegExp(`^${number};${number}`).exec(latin1Text(format)) ?? [];
  if (from === undefined || from === to) return String;
  const decimals = Math.min(4, Math.max(...[low, high].map((text) => text.split(/[.,]/)[1]?.length ?? 0)));
  const [start, end] = [low, high].map((text) => Number(text.replace(',', '.')) || 0);
  return (value) => {
    const scaled = start + ((value - Number(from)) * (end - start)) / (Number(to) - Number(from));
    const text = scaled.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
    return `${low}${high}`.includes(',') ? text.replace('.', ',') : text;
  };
}

type ValueWriter = (value: string, point: number[], style: Style, colors: number[]) => void;

/** The writer first clears the value that it last drew at the same point, which may have been longer. */
export function valueWriter(graphics: Graphics): ValueWriter {
  const { screen, target } = graphics.core;
  const previous = new Map<string, Box>();
  return (value, point, style, colors): void => {
    const text = coloredText(graphics, valueText(target, style, point, latin1Bytes(value)), colors);
    if (!text) return;
    screen.fill(previous.get(point.join()) ?? text.box, graphics.colors.ink(colors[1]));
    previous.set(point.join(), text.box);
    text.draw();
  };
}
