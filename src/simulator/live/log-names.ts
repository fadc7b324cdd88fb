/** Puts the source's names in place of numbers in the lines of the live page's log. */
import type { Instruction } from '../../displays/commands/instruction.js';
import type { Operand } from '../../displays/targets/target.js';
import { type Answer, describeAnswer } from '../../serial/protocol/answers.js';
import type { Core } from '../display/core.js';
import { nameOfCode } from '../script/named-keys.js';
import { definedBy, type Numbered, type SourceNames } from '../script/names.js';

const NUMBERED_OPERANDS: Partial<Record<string, Numbered>> = {
  bar: 'bar',
  instrument: 'instrument',
  group: 'radio group',
};
/** The commands whose `code` is that of a key on the screen. */
const KEY_COMMANDS = ['invert_key', 'set_switch', 'request_switch', 'remove_touch_area'];

export class LogNames {
  /** The source's name for a number may not apply to what the host has defined under that number. */
  private readonly definedByHost = new Set<string>();
  /** The names of the answers that the key touched last can send, by their text, such as `key 20`. */
  private readonly touched = new Map<string, string | undefined>();
  /** The KIT240 sends a key's code as a plain byte. It can be told from other bytes only at the moment of the touch. */
  private plainCode?: number;

  constructor(private readonly current: () => { core: Core; names: SourceNames }) {}

  /** Call this before a touch, because the key's macro may replace the key. */
  beforeTouch(x: number, y: number): void {
    const { core, names } = this.current();
    const area = core.touch.modal ?? core.touch.at(...core.screen.fromPanel(x, y));
    this.touched.clear();
    if (area?.definedAt === undefined) return;
    for (const code of area.codes) this.touched.set(`key ${code}`, nameOfCode(area, code, names));
    const menu = names.operandsAt(area.definedAt).find(({ operand }) => operand === 'menuCode');
    if (menu) this.touched.set(`menu ${menu.value}`, menu.name);
    if (!core.target.hasFramedAnswers && !core.find('touchMacro', area.codes[0])) this.plainCode = area.codes[0];
  }

  afterTouch(): void {
    this.plainCode = undefined;
  }

  private numbered(kind: Numbered, number: number): string | undefined {
    return this.definedByHost.has(`${kind} ${number}`) ? undefined : this.current().names.ofNumbered(kind, number);
  }

  private keyOnScreen(code: number): string | undefined {
    const { core, names } = this.current();
    const keys = core.touch.areas.filter(({ codes }) => code > 0 && codes.includes(code));
    const [name, ...others] = new Set(keys.map((key) => nameOfCode(key, code, names)));
    return others.length === 0 ? name : undefined;
  }

  private operandName({ command }: Instruction, operand: Operand, value: number): string | undefined {
    const { core, names } = this.current();
    const defined = definedBy(command, operand.name);
    if (defined) this.definedByHost.add(`${defined} ${value}`);
    if (defined || value === operand.none) return undefined;
    if (operand.refers) return names.ofStored({ kind: operand.refers, number: value, page: core.page });
    if (command.name === 'set_page') return names.ofPage(value);
    if (operand.name === 'code' && KEY_COMMANDS.includes(command.name)) return this.keyOnScreen(value);
    const kind = NUMBERED_OPERANDS[operand.name];
    return kind && this.numbered(kind, value);
  }

  /** Turns `#BA 1,50` into `#BA BarSpeed,50`. Call this before the command runs. */
  inCommand(line: string, instruction: Instruction): string {
    const { command, values } = instruction;
    const [, letters, rest] = /^(#\S+) (.*)$/.exec(line) ?? [];
    if (!letters) return line;
    const operands = rest.split(',').map((text, index) => {
      const operand = index < values.length && command.operands[index];
      return (operand && this.operandName(instruction, operand, values[index])) || text;
    });
    return `${letters} ${operands.join(',')}`;
  }

  describe(answer: Answer): string {
    const line = describeAnswer(answer);
    const nameOrNumber = (kind: Numbered, number: number): string | number =>
      (number > 0 && this.numbered(kind, number)) || number;
    switch (answer.type) {
      case 'key':
      case 'menu':
        return `${answer.type} ${this.touched.get(line) ?? answer.code}`;
      case 'bar':
      case 'instrument':
        return `${answer.type} ${nameOrNumber(answer.type, answer.number)} = ${answer.value}`;
      case 'switch':
        return `switch ${nameOrNumber('key', answer.number)} = ${answer.value}`;
      case 'radio group':
        return `radio group ${nameOrNumber(answer.type, answer.number)} = ${nameOrNumber('key', answer.value)}`;
      case 'bytes': {
        const isKey = answer.bytes.length === 1 && answer.bytes[0] === this.plainCode;
        const name = isKey && this.touched.get(`key ${this.plainCode}`);
        return name ? `key ${name}` : line;
      }
      default:
        return line;
    }
  }
}
