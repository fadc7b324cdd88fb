import { createConnection } from 'vscode-languageserver/node.js';
import { serve } from '../lsp/server.js';
import { compileOptions, type SourceFlags } from './compile-source.js';

export function lsp(flags: SourceFlags): void {
  const options = compileOptions(flags);
  serve(createConnection(process.stdin, process.stdout), options);
}
