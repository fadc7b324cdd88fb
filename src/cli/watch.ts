export { watch } from '../project/watch.js';
