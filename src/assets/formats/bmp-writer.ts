export { encodeBmp } from '../decoders/bmp.js'; // moved
