#!/usr/bin/env node
// Runs the npm package `minizinc` (MiniZinc 2.10 as WebAssembly, with Chuffed and HiGHS) as a command.
// The package is looked for on NODE_PATH, then in build/npm, where `make build/npm` installs it.
// WebAssembly has a file system of its own. Files named on the command line are copied in, a model with the
// .mzn files beside it, and those named by an output option are copied back. Output appears when the run ends.
// The word --then starts another run in the same process, and prints a form feed between the outputs.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

const OUTPUT_OPTIONS = new Set(["--fzn", "--ozn", "-o"]);

function locate(file) {
  const name = `minizinc/${file}`;
  try {
    return require.resolve(name);
  } catch {
    return require.resolve(name, { paths: [path.join(__dirname, "../../build/npm")] });
  }
}

const isFile = (name) => fs.statSync(name, { throwIfNoEntry: false })?.isFile();

// The worker reads a name as a URL and stores it escaped.
const urlSafe = (name) => name.replace(/[^\w.-]/g, "_");

function withNeighbours(file) {
  const folder = path.dirname(file);
  const names = file.endsWith(".mzn") ? fs.readdirSync(folder).filter((name) => name.endsWith(".mzn")) : [];
  return [...names.map((name) => path.join(folder, name)).filter(isFile), file];
}

function prepare(words) {
  const job = { files: {}, outputFiles: [] };
  const destinations = new Map();
  job.args = words.map((word, position) => {
    const inside = (file) => `${position}/${urlSafe(path.basename(file))}`;
    if (OUTPUT_OPTIONS.has(words[position - 1])) {
      const name = urlSafe(inside(word));
      destinations.set(name, word);
      job.outputFiles.push(name);
      return name;
    }
    if (!isFile(word)) return word;
    for (const file of withNeighbours(word)) job.files[inside(file)] = fs.readFileSync(file);
    return inside(word);
  });
  return { job, destinations };
}

// Gives a function that sends the package's web worker a message and resolves to its answer.
function startWorker() {
  const script = locate("minizinc-worker.js");
  let listener, answer;
  const scope = {
    require,
    __filename: script,
    __dirname: path.dirname(script),
    addEventListener: (_, added) => (listener = added),
    postMessage: (message) => answer(message),
  };
  vm.compileFunction(fs.readFileSync(script, "utf8"), Object.keys(scope))(...Object.values(scope));
  return (data) =>
    new Promise((resolve) => {
      answer = resolve;
      listener({ data });
    });
}

// Chuffed keeps state from one model to the next, so each run has a worker of its own.
async function run(words) {
  const { job, destinations } = prepare(words);
  const ask = startWorker();
  await ask({ wasmURL: locate("minizinc.wasm"), dataURL: locate("minizinc.data") });
  const { code, stdout = "", stderr = "", message = "", outputFiles = {} } = await ask(job);
  for (const [name, destination] of destinations) {
    if (typeof outputFiles[name] === "string") fs.writeFileSync(destination, outputFiles[name]);
  }
  process.stdout.write(stdout);
  process.stderr.write(stderr + message);
  return code;
}

async function main() {
  process.exitCode = 1; // the worker never answers if it fails outside MiniZinc
  const runs = [[]];
  for (const word of process.argv.slice(2)) word === "--then" ? runs.push([]) : runs.at(-1).push(word);
  let status = 0;
  for (const words of runs) {
    if (words !== runs[0]) process.stdout.write("\f");
    status = (await run(words)) || status;
  }
  process.exitCode = status;
}

main();
