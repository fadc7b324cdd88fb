// build and check run on every make, so they have a bundle of their own that holds nothing else.
import { run } from './run.js';
import { addBuildCommands } from './usage/build-commands.js';

run(addBuildCommands);
