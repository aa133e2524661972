// `agc watch` compiles in a thread, which starts here.
require("./load.cjs")("commands").exports.serveSession();
