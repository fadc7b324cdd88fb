// Help texts that several subcommands share.

export const SOURCE_ARGUMENT = "the project's main source file, such as main.kmc";
export const IMAGE_OR_SOURCE_ARGUMENT = 'an image (.DF or .EEP), or a source (.kmc) that edipc compiles first';

/** The end of a subcommand's help. */
export function examples(...lines: string[]): string {
  return [`\n${lines.length > 1 ? 'Examples' : 'Example'}:`, ...lines].join('\n  ');
}
