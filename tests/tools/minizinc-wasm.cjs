#!/usr/bin/env node
// Runs the WebAssembly MiniZinc of the npm package `minizinc`, which has Chuffed and HiGHS, as a command.
// NODE_PATH names the node_modules that holds the package. That MiniZinc has a file system of its own:
// it sees only the files named as arguments, and only those after --fzn and --ozn come back.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

function translate(words) {
  const request = { args: [], files: {}, outputFiles: [] };
  const destinations = new Map();
  words.forEach((word, i) => {
    const isOutput = ["--fzn", "--ozn"].includes(words[i - 1]);
    const isInput = !isOutput && fs.statSync(word, { throwIfNoEntry: false })?.isFile();
    // The worker reads names as URLs.
    const inside = path.basename(word).replace(/[^\w.]/g, "_");
    if (isInput) request.files[inside] = fs.readFileSync(word);
    if (isOutput) destinations.set(inside, word);
    request.args.push(isInput || isOutput ? inside : word);
  });
  request.outputFiles = [...destinations.keys()];
  return { request, destinations };
}

// The package's worker expects a browser, so this process plays the worker's side of one.
function startWorker() {
  const script = require.resolve("minizinc/minizinc-worker.js");
  const events = new EventTarget();
  const waiting = new Map();
  Object.assign(globalThis, { require, __filename: script, __dirname: path.dirname(script) });
  globalThis.addEventListener = events.addEventListener.bind(events);
  globalThis.postMessage = (reply) => waiting.get(reply.type)?.(reply);
  vm.runInThisContext(fs.readFileSync(script, "utf8"));
  return (data, replyType) =>
    new Promise((resolve) => {
      waiting.set(replyType, resolve);
      events.dispatchEvent(new MessageEvent("message", { data }));
    });
}

async function main() {
  const { request, destinations } = translate(process.argv.slice(2));
  const ask = startWorker();
  const [wasmURL, dataURL] = ["wasm", "data"].map((kind) => require.resolve(`minizinc/minizinc.${kind}`));
  await ask({ wasmURL, dataURL }, "ready");
  const { code, stdout = "", stderr = "", message = "", outputFiles = {} } = await ask(request, "exit");
  for (const [inside, destination] of destinations)
    if (typeof outputFiles[inside] === "string") fs.writeFileSync(destination, outputFiles[inside]);
  process.stdout.write(stdout);
  process.stderr.write(stderr + message);
  process.exitCode = code;
}

// A worker that never answers leaves this status.
process.exitCode = 1;
main();
