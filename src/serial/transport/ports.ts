import path from 'node:path';
import { unlessInputError } from '../../support/errors.js';
import { DISK } from '../../support/file-system.js';
import { loadSerialPort } from './serial-port.js';

interface PortInfo {
  path: string;
  description: string;
}

/** More folders than lie between a port and the USB device that it belongs to. */
const MAX_LEVELS = 8;

function attribute(folder: string, name: string): string | undefined {
  return unlessInputError(() => new TextDecoder().decode(DISK.read(`${folder}/${name}`)).trim());
}

function usbDescription(device: string): string {
  for (let level = 0; level < MAX_LEVELS; level++) {
    // `device` is a link. path.join would cancel it against "..", whereas the kernel follows it first.
    const folder = device + '/..'.repeat(level);
    const vendor = attribute(folder, 'idVendor');
    if (!vendor) continue;
    const id = `(USB ${vendor}:${attribute(folder, 'idProduct')})`;
    return [attribute(folder, 'manufacturer'), attribute(folder, 'product'), id].filter(Boolean).join(' ');
  }
  return '';
}

/** Reads the ports from the kernel's files. The list of the serialport package needs udevadm, which containers lack. */
export function linuxPorts(ttyFolder = '/sys/class/tty'): PortInfo[] {
  return DISK.list(ttyFolder).flatMap((name) => {
    const folder = path.join(ttyFolder, name);
    const device = path.join(folder, 'device');
    // Type 0 is a placeholder for a UART that is not fitted.
    return DISK.kindOf(device) && attribute(folder, 'type') !== '0'
      ? [{ path: `/dev/${name}`, description: usbDescription(device) }]
      : [];
  });
}

/** On macOS, opening /dev/tty.* can wait for a carrier, which no display gives; its twin /dev/cu.* does not. */
export function calloutPath(name: string, platform: string = process.platform): string {
  return platform === 'darwin' ? name.replace(/^\/dev\/tty\./, '/dev/cu.') : name;
}

export async function listPorts(): Promise<PortInfo[]> {
  if (process.platform === 'linux') return linuxPorts();
  return (await loadSerialPort().list()).map((port) => ({
    path: calloutPath(port.path),
    description: [port.manufacturer, (port as { friendlyName?: string }).friendlyName].filter(Boolean).join(' '),
  }));
}
