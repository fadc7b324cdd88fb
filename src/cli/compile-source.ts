export * from './options/source.js';
export { printDiagnostics } from './terminal/diagnostics.js';
