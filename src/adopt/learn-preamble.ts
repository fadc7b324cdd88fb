import type { UploadFile } from '../image/upload-file.js';
import { preambleFields } from '../image/write-image.js';
import { latin1Bytes, latin1Text, NO_BYTES } from '../support/bytes.js';

const COMMAND = String.raw`#[A-Z]{2}[\d,$A-F]*;`;
/** The title is what stands between the line that names the display and the totals, but for commands and line ends. */
const AROUND_TITLE = new RegExp(
  String.raw`^(.*?program [^\r\n]+\r\n(?:[\r\n]|\x1bZT|${COMMAND})*)(.*?)((?:[\0\r\n]|${COMMAND})*#TP\d+,\$[\dA-F]+;.*)$`,
  's',
);

/** Takes the project out of an image's preamble. */
export function learnPreamble({ bytes, records, regions }: UploadFile): { template: string; title: Uint8Array } {
  const [, head, title, tail] = AROUND_TITLE.exec(latin1Text(bytes, 0, records[0].start)) ?? [];
  const fields = preambleFields(NO_BYTES, regions);
  const field = (value: string, ...names: string[]): string => {
    const name = names.find((each) => fields[each] === value);
    return name ? `{${name}}` : value;
  };
  const template = `${head}{title}${tail}`
    .replace(/#TP\d+,\$[\dA-F]+;(?!.*#TP\d+,\$)/s, '#TP{length},{crc};')
    .replace(/(?<=#TP)\d+(?=,\$)/g, (value) => field(value, 'lengthD'))
    .replace(/(?<=#B[RLOU](?:\d+,){6})\d+/g, (value) => field(value, 'steps', 'records'));
  return { template, title: latin1Bytes(title.replaceAll('##', '#')) };
}
