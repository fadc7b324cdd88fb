export { boxBetween, turnPoint } from '../../targets/rules/boxes.js';
