// The compiler turns a .KMC source into an image. Code outside this folder imports only this module.
// compile.ts shows the passes in order. The compiler reads only through a FileSystem, and writes no files.

export { type Compilation, compileProject, type Output } from './compile.js';
export { compileCommands } from './compile-commands.js';
export type { CompileOptions, Environment, UploadSettings } from './options.js';
export type { MacroSource, Series } from './outputs/source-map.js';

// Diagnostics. The command line reports its own warnings through a Reporter, so that -W applies to them too.

export { type Diagnostic, type Location, NOTES, type Place, WARNINGS } from './diagnostics/diagnostics.js';
export { parseWarningFlag, Reporter } from './diagnostics/reporter.js';

// Generated C.

export { cName, constantsAsHeader, cString, imageAsC, isImageAsC, prefixProblem } from './outputs/c-source.js';
export { isMacrosAsC } from './outputs/exports.js';
export { type TextCodes, textCodesOf } from './outputs/text-codes.js';

// For edipc strings. The writer is loaded on demand, because a build does not need the CSV package.

export type { StringTable } from './translations/write-table.js';
export const loadTableWriter = (): Promise<typeof import('./translations/write-table.js')> =>
  import('./translations/write-table.js');

// For edipc adopt.

export { draftProgram } from './compile.js';
export {
  adoptedFolderOf,
  type HistoryRow,
  LAYOUT_FILE,
  type ListedPin,
  PINS_FILE,
  type PinList,
  type PinRow,
  pinsFileText,
  readPin,
  readPinList,
  rowOfPin,
} from './program/adopted-folder.js';
export type { Definition, PlacedInstruction } from './program/definitions.js';
export { findPin } from './program/pins.js';
export {
  digest,
  digestInCopy,
  digestOfContents,
  digestOfPaths,
  digestOfRecipe,
  type Recipe,
} from './program/recipe.js';

// For the language server.

export { Analyser, type SourceAnalysis, savedTextOf, withUnsavedTexts } from './analyser.js';
export { isTyped, type Text } from './code-tables/typed.js';
export type { TracedLine, TracedName } from './source/trace.js';
export type { HelpTopic } from './statements/directive-help.js';
export { DIRECTIVES, findDirective } from './statements/run-source.js';
export type { TableName, UsedTable } from './translations/translations.js';

export type HelpTexts = typeof import('./statements/directive-help.js');
/** The texts that explain directives and functions. They are loaded on demand, because a build does not need them. */
export const loadHelpTexts = (): Promise<HelpTexts> => import('./statements/directive-help.js');
