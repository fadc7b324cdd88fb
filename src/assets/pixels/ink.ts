export { isLightShape } from './dither.js'; // moved
