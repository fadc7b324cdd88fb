export * from './files/write.js';
