import { describe, expect, it } from 'vitest';
import { ACK, DC1, DC2, packet } from '../../../../src/serial/protocol/packets.ts';
import { virtualLine } from '../../../helpers/virtual-line.js';

const bytes = (text) => [...Buffer.from(text, 'latin1')];

describe('the port of a virtual display', () => {
  it('answers a poll that ends in CR as a plain one', () => {
    const { port } = virtualLine('eDIPTFT43-A');
    port.receive(packet(DC1, bytes('\x1bSB\x02hi')));
    expect([...port.receive(packet(DC2, bytes('S\r')))]).toEqual([ACK, ...packet(DC1, bytes('hi'))]);
  });

  it('drops a full packet at 1200 baud', () => {
    const { port } = virtualLine('eDIPTFT43-A');
    expect([...port.receive(packet(DC1, new Uint8Array(255).fill(1)), 2150)]).toEqual([]);
  });

  it('hands the bytes back before its answer where the adapter echoes', () => {
    const sent = packet(DC1, [0]);
    expect([...virtualLine('eDIPTFT43-A', { faults: { echo: 1 } }).port.receive(sent)]).toEqual([...sent, ACK]);
  });

  it.each([
    [300, [ACK]],
    [600, []],
  ])('times the whole packet: with %i ms between five bytes it answers %j', (gap, expected) => {
    const { port, display } = virtualLine('eDIPTFT43-A');
    const answers = [...packet(DC1, bytes('ab'))].flatMap((byte) => {
      display.advance(gap);
      return [...port.receive(Uint8Array.of(byte))];
    });
    expect(answers).toEqual(expected);
  });
});
