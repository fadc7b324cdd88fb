import { type Command, Option } from 'commander';
import { compiles } from './shared-options.js';

export function addEditorCommands(program: Command): void {
  compiles(
    program
      .command('lsp')
      .description('serve an editor by the Language Server Protocol, over standard input and output')
      .option('--stdio', 'changes nothing; many editors pass it')
      // The protocol's library reads this one itself.
      .addOption(new Option('--clientProcessId <pid>').hideHelp()),
  ).action(async (options) => (await import('../lsp.js')).lsp(options));
}
