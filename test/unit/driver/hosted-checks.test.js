import { describe, expect, it } from 'vitest';
import { Reporter } from '../../../src/compiler/index.ts';
import { checkHosted } from '../../../src/driver/hosted-checks.ts';
import { png } from '../../helpers/pictures.js';
import { blockFont, count, KIT, outputOf, TFT } from '../../helpers/project.js';

const EDIP = 'eDIP160-7';
const FILES = { 'own.fxt': blockFont('AB', 3, 3), '6x8.fxt': blockFont('AB', 3, 3), 'p.png': await png('kw') };

/** Each error as `line: message; fix`. In `source`, a slash separates the lines. */
async function errorsOf(target, source) {
  const output = await outputOf(source.replaceAll(' / ', '\n'), { target, files: FILES });
  const reporter = new Reporter();
  checkHosted(output, reporter, { line: { file: 'main.kmc', number: 1, text: '', includedFrom: [] } });
  for (const { fix } of reporter.diagnostics) expect(fix).toBeTruthy();
  return reporter.diagnostics.map(({ line, message, fix }) => `${line}: ${message}; ${fix}`);
}

const chain = (length) => count(length).map((each) => `Macro: ${each} / #DL / #MN ${each + 1}`);

describe('a project that cannot be hosted', () => {
  it.each([
    [TFT, 'Macro: 0 / #DL', /^1: the eDIPTFT43-A cannot/],
    [EDIP, 'Macro: 0 / #DL / Font: 9 <own.fxt>', /^3: font 9 .* no such font/],
    [EDIP, 'Font: 2 <own.fxt>', /^1: font 2 .* another font/],
    [EDIP, 'Font: 2 <6x8.fxt>', /^1: font 2 .* another font/],
    [EDIP, 'Font: 2 <4x6.fxt>', /^1: font 2 .* has 4x6 as font 1/],
    [KIT, 'Include <default_font.kmi> / Macro: 0 / #F 6,1,1', /^3: font 6 .* no such font/],
    ...['MG 0,1', 'ME 0,0,1', 'MA 0,0,1', 'MJ 0,0,1', 'MD 1,1,0,0,1', 'MZ 1,0', 'MS 0', 'TJ', 'SJ', 'TI'].map(
      (line) => [EDIP, `Macro: 0 / #DL / #${line} / #DI`, new RegExp(`^3: #${line.slice(0, 2)} cannot`)],
    ),
    [EDIP, "Macro: 0 / #DL / Bytes: 27,'M','G',0,1", /^3: #MG cannot/],
    [EDIP, 'Picture: 1 <p.png> / Macro: 0 / #AU 0,0,1,1,0,""', /^3: #AU .* picture key/],
    [EDIP, 'Picture: 1 <p.png> / Macro: 0 / #AJ 0,0,1,1,0,""', /^3: #AJ .* picture key/],
    [EDIP, 'ResetMacro: / #DL', /^1: reset macro .* restarted/],
    [EDIP, 'WakeupPinMacro: / #DL', /^1: wakeup pin macro .* woken/],
    [EDIP, 'Macro: 0 / #ZL 0,0,"a",13,"b"', /^2: .* 10 and 13/],
    [EDIP, 'Macro: 0 / #ZT "a",27', /^2: .* code 27/],
    [EDIP, "Macro: 0 / #DL / Bytes: 27,'R','S',1", /^3: .* not a complete command/],
    [EDIP, 'Macro: 0 / #MN 1 / Macro: 1 / #MT 1 / TouchMacro: 1 / #MN 1', /^6: .*macro 1 -> touch macro 1 -> macro 1;/],
    [EDIP, [...chain(7), 'Macro: 7 / #DL'].join(' / '), /^21: macros nest more than 7/],
    [KIT, 'TouchMacro: 0 / #DL', /^1: touch macro 0 .* released/],
    [KIT, 'TouchMacro: 1 / #TA 2', /^2: #TA 2/],
    [KIT, 'Macro: 1 / #H 0,0,9,9', /^2: #H .* hard copy/],
  ])('gets one error on the %s: %s', async (target, source, expected) => {
    expect(await errorsOf(target, source)).toEqual([expect.stringMatching(expected)]);
  });

  it.each([
    [EDIP, 'Include <default_font.kmi> / Macro: 0 / #ZF 7 / #ZF 0 / #ZT "a",13,10 / #X 5'],
    [EDIP, 'Font: 1 <4x6.fxt> / TouchMacro: 0 / #UH 0,0,9,9'],
    [EDIP, [...chain(6), 'Macro: 6 / #DL'].join(' / ')],
    [KIT, 'Include <default_font.kmi> / Macro: 0 / #F 5,1,1 / #TA 2'],
  ])('is not this one on the %s: %s', async (target, source) => {
    expect(await errorsOf(target, source)).toEqual([]);
  });
});
