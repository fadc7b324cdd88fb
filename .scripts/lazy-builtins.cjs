// Commander loads child_process, and with it the network code, for a feature that edipc does not use.
// biome-ignore lint/style/useNodejsImportProtocol: the name with the prefix leads back here
exports.spawn = (...args) => require('child_process').spawn(...args);
