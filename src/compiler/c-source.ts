const KEYWORDS = new Set(
  `auto break case char const continue default defined do double else enum extern float for goto if inline int long
  register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
  bool true false NULL class delete new namespace operator private protected public template this using virtual`.split(
    /\s+/,
  ),
);
const GERMAN: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', Ä: 'Ae', Ö: 'Oe', Ü: 'Ue', ß: 'ss' };

/** A name that C and C++ accept and do not reserve. */
function cName(name: string): string {
  const safe = name.replace(/\W/g, (character) => GERMAN[character] ?? '_');
  return /^[A-Za-z]/.test(safe) ? safe + (KEYWORDS.has(safe) ? '_' : '') : `edip_${safe}`;
}

/** Octal escapes, which end after three digits. `?` could start a trigraph. */
function cString(bytes: Uint8Array): string {
  const escaped = Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    if (byte < 32 || byte > 126) return `\\${byte.toString(8).padStart(3, '0')}`;
    return '"\\?'.includes(character) ? `\\${character}` : character;
  });
  return `"${escaped.join('')}"`;
}

export function cInitializer(bytes: Uint8Array): string {
  const rows: string[] = [];
  for (let at = 0; at < bytes.length; at += 20) rows.push(`  ${bytes.subarray(at, at + 20).join(',')}`);
  return `{\n${rows.join(',\n')}\n};\n`;
}

export function imageAsC(name: string, display: string, title: Uint8Array, image: Uint8Array): string {
  const symbol = cName(name);
  return [
    `/* An image for the ${display}, written by edipc. Send it unchanged, in small-protocol packets. */`,
    `const char ${symbol}_title[] = ${cString(title)};`,
    `const unsigned long ${symbol}_length = ${image.length}UL;`,
    `const unsigned char ${symbol}[${image.length}] = ${cInitializer(image)}`,
  ].join('\n');
}

export function constantsAsHeader(
  fileName: string,
  title: Uint8Array,
  numbers: Map<string, number>,
  texts: Map<string, Uint8Array>,
): string {
  const taken = new Set<string>();
  const unique = (name: string): string => {
    let symbol = cName(name);
    while (taken.has(symbol)) symbol += '_';
    taken.add(symbol);
    return symbol;
  };
  const guard = unique(`EDIPC_${fileName.toUpperCase()}`);
  return [
    "/* The constants of the display's source, written by edipc. */",
    `#ifndef ${guard}`,
    `#define ${guard}\n`,
    `#define ${unique('EDIPC_TITLE')} ${cString(title)}`,
    ...[...numbers].map(([name, value]) => `#define ${unique(name)} ${value < 0 ? `(${value})` : value}`),
    ...[...texts].map(([name, text]) => `#define ${unique(name)} ${cString(text)}`),
    '\n#endif\n',
  ].join('\n');
}
