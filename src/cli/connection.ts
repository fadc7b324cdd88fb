export { type PortFlags, withConnection as connected } from './options/port.js';
