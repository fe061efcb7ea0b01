// Sends changes in numbered batches, one at a time, and shields typing from the redraw.
// A batch is sent again, unchanged, until it is answered. docs/architecture.md has the protocol.
// It knows no rule of the format: the server decides which fields there are.

const PAUSE_MS = 400;
const RETRY_MS = 3000;
const BUSY_MS = 4000;
const BUSY_POLL_MS = 15000;
const CONTROLS = "[data-saved] :is(input, select, textarea)";

const editor = document.getElementById("editor");
const presence = document.getElementById("presence");
const failure = document.getElementById("save-failure");
const form = () => document.getElementById("notice");

/** Changes that the server has not accepted yet, by path: {was, now, isSent}. */
const pending = new Map();
const commands = [];
const page = crypto.getRandomValues(new Uint32Array(3)).join("-");
let batchCount = 0;
/** The batch that has no answer yet, and the request that is under way for it. */
let batch = null;
let request = null;
let timer;
let whenSaved = null;
let pressedIn;
let typing = "";
let savedAt = -Infinity;
let polledAt = -Infinity;

const hasUnsent = () => commands.length > 0 || [...pending.values()].some((edit) => !edit.isSent);
const hasWork = () => pending.size > 0 || commands.length > 0 || Boolean(batch?.command);
const isBeingTyped = ({ name }) => pending.get(name)?.isSent === false;
const controlsNamed = (name) => [...document.getElementById("panels").querySelectorAll(`[name="${CSS.escape(name)}"]`)];

// From the cookie, because logging in again in another tab changes the token.
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";

function show(state) {
  document.getElementById("save-status")?.setAttribute("data-state", state);
}

function saveIn(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(() => request || htmx.trigger(editor, "save"), milliseconds);
}

function noteChange({ target, inputType, data }) {
  const holder = target.closest("[data-saved]");
  if (!holder || !target.name) return;
  const values = controlsNamed(target.name).filter((c) => c.type !== "checkbox" || c.checked).map((c) => c.value);
  const was = pending.get(target.name)?.was ?? holder.dataset.saved;
  pending.set(target.name, { was, now: values.filter(Boolean).join(" "), isSent: false });
  // The server deals out a pair of coordinates or a row of values, but not while it is typed.
  typing = data?.length === 1 || inputType?.startsWith("delete") ? target.name : "";
  if (failure.hidden) show("saving");
  saveIn(target.matches("select, [type=checkbox]") ? 0 : PAUSE_MS);
}
editor.addEventListener("input", noteChange);
editor.addEventListener("focusout", (event) => typing && event.target.name === typing && noteChange(event));

editor.addEventListener("submit", (event) => {
  if (event.target !== form() || event.submitter?.hasAttribute("formaction")) return;
  event.preventDefault();
  if (event.submitter?.name === "do") {
    commands.push({ verb: event.submitter.value, version: form().elements.version.value });
    pressedIn = event.submitter.closest(".field, .panel")?.id;
  }
  show("saving");
  saveIn(0);
});

// The poll for who else is here also tells whether they have changed something.
// So does the answer to each save, so a busy person polls only often enough to stay present.
const isBusy = () => performance.now() - savedAt < BUSY_MS;
presence.addEventListener("htmx:before:request", (event) => {
  if (isBusy() && performance.now() - polledAt < BUSY_POLL_MS) event.preventDefault();
  else polledAt = performance.now();
});
presence.addEventListener("htmx:config:request", ({ detail }) => detail.ctx.request.body.set("csrfmiddlewaretoken", csrfToken()));
presence.addEventListener("htmx:after:request", (event) => {
  const stamp = event.detail.ctx.response.raw.headers.get("GE06-Stamp");
  if (!stamp) event.preventDefault();
  else if (stamp !== form().dataset.stamp && !request && !hasUnsent() && !isBusy()) saveIn(0);
});

function nextBatch() {
  for (const edit of pending.values()) edit.isSent = true;
  return { number: ++batchCount, version: form().elements.version.value, edits: new Map(pending), command: commands.shift(), typing };
}

editor.addEventListener("htmx:config:request", ({ target, detail: { ctx } }) => {
  if (target !== editor) return;
  batch ??= nextBatch();
  request = { cause: "network" };
  const body = new FormData();
  for (const [path, edit] of batch.edits) {
    body.set(path, edit.now);
    body.set(`was:${path}`, edit.was);
  }
  const touched = [...pending.keys()].flatMap(controlsNamed);
  const drawn = [...editor.querySelectorAll("[data-digest]")].filter((part) => !touched.some((control) => part.contains(control)));
  body.set("drawn", drawn.map((part) => part.dataset.digest).join(" "));
  body.set("version", batch.version);
  body.set("typing", batch.typing);
  body.set("language", document.documentElement.lang);
  body.set("page", page);
  body.set("batch", batch.number);
  body.set("csrfmiddlewaretoken", csrfToken());
  if (batch.command) {
    body.set("do", batch.command.verb);
    body.set("pressed", batch.command.version);
  }
  ctx.request.body = body;
});

editor.addEventListener("htmx:after:request", (event) => {
  if (event.target !== editor) return;
  const { response, text } = event.detail.ctx;
  if (response.raw.redirected || response.status !== 200) {
    const causes = { 200: "login", 400: "size", 413: "size", 401: "login", 403: "refused", 404: "refused" };
    request.cause = causes[response.status] ?? "network";
    event.preventDefault();
    return;
  }
  request.cause = null;
  if (batch.edits.size) savedAt = performance.now();
  for (const [path, sent] of batch.edits) {
    if (pending.get(path) === sent) pending.delete(path);
    else pending.get(path).was = sent.now;
  }
  // An edit in conflict goes with every batch until it is settled. A paste may give several.
  for (const { dataset } of new DOMParser().parseFromString(text, "text/html").querySelectorAll("[data-conflict]")) {
    pending.set(dataset.conflict, { now: dataset.now, isSent: true, ...pending.get(dataset.conflict), was: dataset.was });
  }
});

editor.addEventListener("htmx:finally:request", ({ target }) => {
  if (target !== editor || !request) return;
  const [{ cause }, { command, edits }] = [request, batch];
  request = null;
  // A batch that is too large was not taken, and must make way for a shorter one.
  if (cause === "size" && command) commands.unshift(command);
  if (!cause || cause === "size" || !(command || edits.size)) batch = null;
  failure.hidden = !(cause && hasWork());
  if (cause) {
    failure.dataset.state = cause;
    whenSaved = null;
    if (hasWork()) show("failed");
    saveIn(RETRY_MS);
    return;
  }
  showSavedValues();
  editor.dispatchEvent(new Event("redrawn"));
  if (command && form().dataset.added) editor.dispatchEvent(new CustomEvent("added", { detail: form().dataset.added }));
  if (command && pressedIn && document.activeElement === document.body) {
    // The button is gone. Its field takes the focus, or for a removed section the button that adds one.
    const place = document.getElementById(pressedIn) ?? document.getElementById(pressedIn.replace(/-\w+$/, ""));
    place?.querySelector("input, select, button")?.focus({ preventScroll: true });
  }
  if (hasUnsent()) return saveIn(commands.length || whenSaved ? 0 : PAUSE_MS);
  show(pending.size ? "failed" : "saved");
  const next = whenSaved;
  whenSaved = null;
  if (!pending.size) next?.();
});

// A morph changes attributes, and a control that has been touched no longer follows them.
function showSavedValues() {
  for (const control of editor.querySelectorAll(CONTROLS)) {
    if (isBeingTyped(control)) continue;
    if (control.type === "checkbox") control.checked = control.defaultChecked;
    else if (control.options) control.selectedIndex = control.querySelector("[selected]")?.index ?? 0;
    else if (control.value !== control.defaultValue) control.value = control.defaultValue;
  }
}

htmx.registerExtension("keep-typing", {
  htmx_before_morph_node(_element, { oldNode, newNode }) {
    if (oldNode.open) newNode.setAttribute?.("open", "");
    return !newNode.hasAttribute?.("data-unchanged") && !(oldNode.matches?.(CONTROLS) && isBeingTyped(oldNode));
  },
});

// Leaving waits for the save, so that the next page shows what was just typed.
document.addEventListener("click", (event) => {
  const exit = event.target.closest("a[href]:not([href^='#'], [target]), button:not([name=do])");
  if (!exit || exit.type === "button" || !failure.hidden || !(request || hasUnsent())) return;
  if (exit.form === form() && !exit.hasAttribute("formaction")) return;
  event.preventDefault();
  whenSaved = () => exit.click();
  saveIn(0);
}, { capture: true });

addEventListener("beforeunload", (event) => hasWork() && event.preventDefault());

// An input would turn the line breaks of a pasted column into spaces, and lose empty cells.
editor.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  if (!event.target.matches(".cells input") || !/\s|;/.test(text.trim())) return;
  event.preventDefault();
  event.target.value = text.replace(/\r?\n/g, "\t");
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
  saveIn(0);
});
