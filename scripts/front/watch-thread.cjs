// `agc watch` compiles in a thread, which starts here.
require("./load.cjs")("full").exports.serveSession();
