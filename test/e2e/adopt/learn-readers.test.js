import { expect, onTestFinished, test } from 'vitest';
import { learnLayout } from '../../../src/adopt/learn-layout.ts';
import { layoutFileText } from '../../../src/displays/layout/layout-file.ts';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { edipc } from '../../helpers/in-process.js';
import { dice, hiddenEeprom, writeEeprom } from '../../helpers/learn-hidden.js';
import { startSimulator } from '../../helpers/process.js';
import { folderWith, outputOf } from '../../helpers/project.js';

const SOURCE = 'eDIP160-7 "Boiler room"\nPowerOnMacro:\n#MN 4\nMacro: 4\n#RS 0,0,20,20\n';

test.each([false, true])('the readers and flash take a learnt layout (CRC first: %s)', async (crcFirst) => {
  const { program } = await outputOf(SOURCE, { target: null });
  const order = ['spare', 'mark', 'title', 'macro', 'length', 'powerOnMacro'];
  const image = writeEeprom({ ...hiddenEeprom(dice(1), { order, sizes: { spare: 2 } }), crcFirst }, program);
  const { layout } = learnLayout(program, parseIntactFile(image));
  const cwd = folderWith({ 'main.kmc': SOURCE, 'vendor.EEP': image, 'layout.json': layoutFileText(layout) });
  const run = (line) => edipc([...line.split(' '), '--layout', 'layout.json'], { cwd });
  expect(await run('build main.kmc -o ours.EEP')).toMatchObject({ status: 0 });
  expect(await run('diff vendor.EEP ours.EEP')).toMatchObject({ status: 0 });
  expect(await run('decompile vendor.EEP -o back')).toMatchObject({ status: 0, stderr: '' });
  expect(await run('preview vendor.EEP -o screen.png')).toMatchObject({ status: 0 });
  expect(JSON.parse((await run('inspect vendor.EEP --json')).stdout)).toMatchObject({
    title: 'Boiler room',
    unconfirmedLayout: false,
    crc: { valid: true },
  });

  const display = await startSimulator(['--target', 'eDIP160-7', '--layout', `${cwd}/layout.json`]);
  onTestFinished(() => display.stop());
  expect(await edipc(['flash', 'ours.EEP', '--port', display.port], { cwd })).toMatchObject({ status: 0 });
});
