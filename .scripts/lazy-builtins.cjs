// Stands in for Node's modules that most builds never call, and which take milliseconds to load.
// biome-ignore-all lint/style/useNodejsImportProtocol: the names with the prefix lead back here
exports.spawn = (...args) => require('child_process').spawn(...args);
exports.createRequire = (file) => require('module').createRequire(file);
exports.homedir = () => require('os').homedir();
exports.fileURLToPath = (url) => require('url').fileURLToPath(url);
