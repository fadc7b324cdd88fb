export { hasTransparency, preparePictures } from './options.js'; // moved
