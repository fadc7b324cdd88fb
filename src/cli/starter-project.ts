export * from './templates/starter-project.js';
