export { type MacroName, parseMacroName } from '../project/macro-name.js';
