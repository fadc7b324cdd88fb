import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { identify, targetNameOf } from '../../../src/serial/identify.ts';
import { sendCommands } from '../../../src/serial/send.ts';
import { upload } from '../../../src/serial/upload.ts';
import { fixture, MONO, TFT } from '../../helpers/project.js';

const DF = parseIntactFile(readFileSync(fixture('cases/tft/expected.df')));
const EEP = parseIntactFile(readFileSync(fixture('cases/mono/expected.eep')));
const words = (...values) => values.flatMap((value) => [value & 255, value >> 8]);
const response = (letter, data) => [27, letter.charCodeAt(0), data.length, ...data];

/** A channel to a display that answers ESC S V and ESC S I as it is told, which the simulator would not. */
function displayReporting(name, kilobytes, memory) {
  const checks = memory ? [...words(memory.computedCrc, memory.storedCrc, memory.usedBytes), 0] : [];
  const info = [...words(0, 0, 0, 0, 0, 0, kilobytes), ...checks];
  const waiting = [];
  let now = 0;
  const idle = async () => {};
  return {
    line: { now: () => now, sleep: async (ms) => (now += ms) },
    packetBytes: 64,
    doubtfulPackets: 0,
    async send(bytes) {
      if (String(Buffer.from(bytes)) === '\x1bSV\x1bSI')
        waiting.push(...response('V', Buffer.from(`EA ${name} V1.0`)), ...response('I', info));
    },
    sendOnce: async () => true,
    poll: async () => Uint8Array.from(waiting.splice(0)),
    pause: idle,
    resume: idle,
  };
}

test.each(['computedCrc', 'storedCrc'])('an upload is not verified if %s alone is wrong', async (field) => {
  expect(await upload(displayReporting(TFT, 4128, DF), DF, {})).toMatchObject({ verified: true });
  const display = displayReporting(TFT, 4128, { ...DF, [field]: DF[field] ^ 1 });
  await expect(upload(display, DF, {})).rejects.toThrow(/stored none of it/);
});

test("an EEPROM's length may leave out its closing CRC, and a DataFlash's is remarked on", async () => {
  const short = (name, file) =>
    upload(displayReporting(name, 32, { ...file, usedBytes: file.usedBytes - 2 }), file, {});
  expect(await short(MONO, EEP)).not.toHaveProperty('reportedBytes');
  expect(await short(TFT, DF)).toMatchObject({ verified: true, reportedBytes: DF.usedBytes - 2 });
});

test('an image may fill the memory, and is refused with one byte more', async () => {
  const flash = (usedBytes) => upload(displayReporting(MONO, 32), { ...EEP, usedBytes }, { verify: false });
  expect(await flash(32_768)).toMatchObject({ sentBytes: EEP.bytes.length });
  await expect(flash(32_769)).rejects.toMatchObject({
    message: expect.stringMatching(/needs 32,769 bytes.*has 32,768.*untouched/),
    fix: expect.stringContaining('second EEPROM'),
  });
});

test('firmware that reports no checksum is not written to, unless verifying is off', async () => {
  await expect(upload(displayReporting(MONO, 32), EEP, {})).rejects.toMatchObject({
    message: expect.stringMatching(/cannot be verified.*untouched/),
    fix: 'pass --no-verify',
  });
  expect(await upload(displayReporting(MONO, 32), EEP, { verify: false })).toMatchObject({ verified: false });
});

test.each([
  ['V1.2', 4],
  ['V1.3', 22],
])('an eDIP240 %s that gives only its version is waited for %i virtual seconds', async (firmware, seconds) => {
  const version = `EA ${MONO} ${firmware}`;
  const waiting = [];
  const channel = {
    ...displayReporting(MONO, 32),
    send: async () => waiting.push(...response('V', Buffer.from(version))),
    poll: async () => Uint8Array.from(waiting.splice(0)),
  };
  expect(await identify(channel)).toEqual({ version });
  expect(Math.round(channel.line.now() / 1000)).toBe(seconds);
});

test.each([
  [{ version: 'EA eDIP160B-7 V1.1', info: { width: 480, height: 272 } }, 'eDIP160B-7'],
  [{ info: { width: 272, height: 480 } }, TFT],
  [{ version: 'custom', info: { width: 100, height: 50 } }, 'display of 100x50 pixels'],
])('a display that reports %j is called %s', (identity, name) => expect(targetNameOf(identity)).toBe(name));

test.each([
  [MONO, TFT, /project is for the eDIP240-7.*is the eDIPTFT43-A/],
  [TFT, MONO, /project is for the eDIPTFT43-A.*is the eDIP240-7/],
  [TFT, TFT, /did not confirm/],
])('commands for the %s fail on an %s that gives no receipt', async (wanted, found, message) => {
  const sending = sendCommands(displayReporting(found, 32), requireTarget(wanted), Buffer.from('\x1bDL'));
  await expect(sending).rejects.toThrow(message);
});
