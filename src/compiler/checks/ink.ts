export { inkedWidth } from './text-room.js';
