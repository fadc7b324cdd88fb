import { type Command, Option } from 'commander';
import { addCompileOptions, compileOptions, type SourceFlags } from '../options/source.js';

async function lsp(flags: SourceFlags): Promise<void> {
  const options = compileOptions(flags);
  // These are slow to load, and `edipc --help` loads this file too.
  const { createConnection } = await import('vscode-languageserver/node.js');
  const { serve } = await import('../../lsp/server.js');
  serve(createConnection(process.stdin, process.stdout), options);
}

export function register(program: Command): void {
  const command = program
    .command('lsp')
    .description('run the language server (LSP) on standard input and output. Your editor starts this subcommand')
    .option('--stdio', 'has no effect, and is accepted because many editors pass it')
    // The protocol's library reads this one itself.
    .addOption(new Option('--clientProcessId <pid>').hideHelp());
  addCompileOptions(command).action(lsp);
}
