export { picturesToTiled } from './encode-picture.js'; // moved
