export { framePicture, g16Pictures } from '../formats/g16.js'; // moved
