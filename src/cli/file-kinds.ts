export * from './files/kinds.js';
