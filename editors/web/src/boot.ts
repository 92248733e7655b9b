/** Loads the playground, or says why it cannot. A browser runs no module from a file: address. */

const STALL_MS = 20_000;

function refuse(text: string): void {
  document.getElementById("refusal")?.replaceChildren(text);
}

if (location.protocol === "file:") {
  refuse(
    "The playground needs a web server, and cannot run from a file. In its folder, run" +
      " “python3 -m http.server --bind 127.0.0.1”, and then open http://127.0.0.1:8000.",
  );
} else {
  const stalled = "The playground is slow to load. Wait, or reload the page to try again.";
  const stall = setTimeout(() => refuse(stalled), STALL_MS);
  import("./main.js")
    .finally(() => clearTimeout(stall))
    .then(
      () => refuse(""),
      (error: unknown) =>
        refuse(`The playground could not start. Reload the page to try again. (${String(error)})`),
    );
}
