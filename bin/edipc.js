#!/usr/bin/env node
// The launcher is CommonJS because starting Node's module loader takes as long as compiling a small project.
require('./load-bundle.js').loadCommandLine();
