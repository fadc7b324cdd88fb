import { hasText } from '../../support/bytes.js';

const SIGNATURES: [name: string, offset: number, text: string][] = [
  ['an ICO icon', 0, '\0\0\x01\0'],
  ['a CUR cursor', 0, '\0\0\x02\0'],
  ['an AVIF picture', 4, 'ftypavi'],
  ['a HEIC picture', 4, 'ftyphei'],
  ['a Photoshop file', 0, '8BPS'],
  ['a GIMP file', 0, 'gimp xcf'],
  ['a PDF', 0, '%PDF'],
  ['PostScript', 0, '%!PS'],
  ['a WMF drawing', 0, '\xd7\xcd\xc6\x9a'],
  ['an EMF drawing', 40, ' EMF'],
];

/** Names a format that users may take for a picture, and that edipc does not read. */
export function foreignFormat(bytes: Uint8Array): string | undefined {
  return SIGNATURES.find(([, offset, text]) => hasText(bytes, offset, text))?.[0];
}
