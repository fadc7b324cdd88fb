export * from '../options/values.js';
export { integer as whole, optionParser as checked } from '../options/values.js';
