export type { Remark } from './picture.js'; // moved
