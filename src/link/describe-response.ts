export { describeResponse } from './responses.js';
