export * from './terminal/diagnostics.js';
