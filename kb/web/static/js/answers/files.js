// The files that a panel offers. Each is {label, name, text}, where `text(options)` may be async.

export function heldFile(label, name, text) {
  return { label, name, text: () => text };
}

export function jsonFile(name, value) {
  return heldFile("JSON", name, `${JSON.stringify(value)}\n`);
}

// What a command prints. It is run when the file is asked for.
export function outputFile(label, name, run, command, body, json = false) {
  async function text(options) {
    const { output, results } = await run(command, { ...body, json }, options);
    return json ? results.map((each) => `${JSON.stringify(each)}\n`).join("") : output;
  }
  return { label, name, text };
}
