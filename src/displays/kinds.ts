export const OBJECT_KINDS = ['font', 'pattern', 'border', 'button', 'animation', 'picture', 'instrument'] as const;
export const NUMBERED_MACRO_KINDS = [
  'macro',
  'touchMacro',
  'menuMacro',
  'portMacro',
  'bitMacro',
  'matrixMacro',
  'analogMacro',
  'processMacro',
] as const;
export const STARTUP_MACRO_KINDS = ['powerOnMacro', 'resetMacro', 'watchdogMacro', 'brownOutMacro'] as const;
export const WAKEUP_MACRO_KINDS = ['wakeupPinMacro', 'wakeupTouchMacro', 'wakeupI2CMacro'] as const;
const SYSTEM_MACRO_KINDS = [...STARTUP_MACRO_KINDS, ...WAKEUP_MACRO_KINDS] as const;
export const MACRO_KINDS = [...SYSTEM_MACRO_KINDS, ...NUMBERED_MACRO_KINDS] as const;
export const KINDS = [...OBJECT_KINDS, 'string', ...MACRO_KINDS] as const;

export type ObjectKind = (typeof OBJECT_KINDS)[number];
export type MacroKind = (typeof MACRO_KINDS)[number];
export type KnownKind = (typeof KINDS)[number];
/** What a display stores. `block15` and its like are data in a directory block of unknown use. */
export type Kind = KnownKind | `block${number}`;

export const PAGES = 16;
/** How deep macros can call each other. */
export const CALL_LEVELS = 7;

export function isObjectKind(kind: Kind): boolean {
  return OBJECT_KINDS.some((each) => each === kind);
}

export function isMacroKind(kind: Kind): kind is MacroKind {
  return kind === 'macro' || kind.endsWith('Macro');
}

/** System macros have neither a number nor a page. */
export function isSystemMacro(kind: Kind): boolean {
  return (SYSTEM_MACRO_KINDS as readonly string[]).includes(kind);
}

/** `touchMacro` is written `TouchMacro`. */
export function directiveOf(kind: Kind): string {
  return kind[0].toUpperCase() + kind.slice(1);
}

/** `touchMacro` is called a "touch macro". */
export function nounOf(kind: Kind): string {
  if (kind.startsWith('block')) return `unknown block ${kind.slice('block'.length)} item`;
  return kind
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace('i2c', 'I2C ')
    .replace(/(power|brown) /, '$1-');
}

/** Names one stored thing. */
export interface Address {
  kind: Kind;
  number: number;
  page: number;
}

export function keyOf({ kind, number, page }: Address): string {
  return `${kind} ${number} ${page}`;
}

/** For the name of a file that holds it. */
export function fileStemOf({ kind, number, page }: Address): string {
  return `${kind}-${number}${page ? `-page${page}` : ''}`;
}

export function labelOf({ kind, number, page }: Address): string {
  return isSystemMacro(kind) ? nounOf(kind) : `${nounOf(kind)} ${number}${page ? `[${page}]` : ''}`;
}
