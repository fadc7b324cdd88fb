import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { calloutPath, linuxPorts } from '../../../src/serial/transport/ports.ts';
import { portAdvice } from '../../../src/serial/transport/serial-port.ts';
import { folderWith } from '../../helpers/project.js';

test("ports are listed from the kernel's files, without udevadm", () => {
  const usb = { idVendor: '0403\n', idProduct: '6001\n', manufacturer: 'FTDI\n', product: 'eDIP Programmer\n' };
  const folder = folderWith({
    ...Object.fromEntries(Object.entries(usb).map(([name, text]) => [`ttyUSB0/device/${name}`, text])),
    'tty1/dev': '4:1\n',
  });
  expect(linuxPorts(folder)).toEqual([{ path: '/dev/ttyUSB0', description: 'FTDI eDIP Programmer (USB 0403:6001)' }]);
});

test("a port's USB device is found above the folder that its link leads to, and a UART that is not fitted is left out", () => {
  const folder = folderWith({
    'usb/1-1/idVendor': '0403\n',
    'usb/1-1/idProduct': '6001\n',
    'usb/1-1/1-1:1.0/ttyUSB0/port_number': '0\n',
    'tty/ttyUSB0/dev': '188:0\n',
    'tty/ttyS0/device/id': '',
    'tty/ttyS0/type': '4\n',
    'tty/ttyS1/device/id': '',
    'tty/ttyS1/type': '0\n',
  });
  symlinkSync(`${folder}/usb/1-1/1-1:1.0/ttyUSB0`, `${folder}/tty/ttyUSB0/device`);
  expect(linuxPorts(`${folder}/tty`)).toEqual([
    { path: '/dev/ttyS0', description: '' },
    { path: '/dev/ttyUSB0', description: '(USB 0403:6001)' },
  ]);
});

test('macOS ports are listed by their call-out names', () => {
  expect(['darwin', 'linux'].map((platform) => calloutPath('/dev/tty.usbserial-1', platform))).toEqual([
    '/dev/cu.usbserial-1',
    '/dev/tty.usbserial-1',
  ]);
});

test.each([
  ['COM3', 'Error: No such file or directory', 'linux', /Windows name/],
  ['/dev/ttyUSB0', 'Error: Permission denied', 'linux', /dialout/],
  ['/dev/ttyUSB0', 'Error Resource temporarily unavailable Cannot lock port', 'linux', /close the terminal/],
  ['/dev/Clock', 'Error: Permission denied, cannot open /dev/Clock', 'linux', /dialout/],
  ['/dev/busy-lock', 'Error: Is a directory, cannot open /dev/busy-lock', 'linux', /is a serial port/],
  ['COM3', 'Opening COM3: Access denied', 'win32', /close the terminal/],
])('%s with "%s" on %s gets advice', (port, cause, platform, fix) => {
  expect(portAdvice(port, cause, platform).fix).toMatch(fix);
});
