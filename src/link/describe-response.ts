import { hexBytes, latin1Text } from '../support/bytes.js';
import type { Response } from './responses.js';

/** One line. Of bytes that are no response, it shows the first `mostBytes`. */
export function describeResponse(response: Response, mostBytes = 64): string {
  switch (response.type) {
    case 'key':
    case 'menu':
    case 'matrix key':
      return `${response.type} ${response.code}`;
    case 'port':
      return `port %${response.value.toString(2).padStart(8, '0')}`;
    case 'touch':
      return `touch ${response.action} at ${response.x},${response.y}`;
    case 'analogue':
      return `analogue ${response.channel} = ${response.millivolts} mV`;
    case 'analogue text':
      return `analogue ${response.channel} = "${response.text}"`;
    case 'info': {
      const { width, height, memory } = response.info;
      return `info: ${width}x${height}${memory ? `, ${memory.usedBytes} bytes used` : ''}`;
    }
    case 'hard copy':
      return `hard copy at ${response.x},${response.y}, ${response.picture.length} bytes`;
    case 'bytes': {
      const start = response.bytes.subarray(0, mostBytes);
      return `bytes ${hexBytes(start)}${response.bytes.length > mostBytes ? ' ...' : ''} "${latin1Text(start).replace(/[^ -~]/g, '.')}"`;
    }
    case 'menu request':
      return response.type;
    default:
      return 'text' in response
        ? `${response.type} "${response.text}"`
        : `${response.type} ${response.number} = ${response.value}`;
  }
}
