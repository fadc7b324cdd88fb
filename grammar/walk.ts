import type { Argument, Statement } from './syntax.js';

function childrenOf(node: Argument): Argument[] {
  switch (node.type) {
    case 'call':
    case 'stringCall':
      return node.args;
    case 'group':
      return [node.inner];
    case 'unary':
      return [node.operand];
    case 'step':
      return [node.target];
    case 'binary':
      return [node.left, node.right];
    case 'assign':
      return [node.target, node.value];
    case 'page':
      return [node.page];
    default:
      return [];
  }
}

/** Every node of a statement, each before its children. */
export function nodesOf(statement: Statement): Argument[] {
  const nodes = statement.type === 'expression' ? [statement.expression] : [...statement.args];
  for (const node of nodes) nodes.push(...childrenOf(node));
  return nodes;
}
