import { run } from './run.js';
import { addBuildCommands } from './usage/build-commands.js';
import { addEditorCommands } from './usage/editor-commands.js';
import { addProjectCommands, addReadingCommands } from './usage/file-commands.js';
import { addLinkCommands } from './usage/link-commands.js';
import { addSimulatorCommands } from './usage/simulator-commands.js';

run(addBuildCommands, addProjectCommands, addLinkCommands, addReadingCommands, addSimulatorCommands, addEditorCommands);
