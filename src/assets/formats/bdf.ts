export { isBdf } from '../fonts/x11-font.js'; // moved
