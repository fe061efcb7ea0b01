// Small comforts. Every page works without them.

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-ticks-page]") || target.matches("[data-selection] [name=all]")) {
    // A returned notice is only ever ticked by itself.
    const boxes = target.form.querySelectorAll("tbody [type=checkbox]:not([data-spared])");
    for (const box of boxes) box.checked = target.checked;
  }
  // Unticking one row must never leave "all that match" in force.
  if (!target.checked && target.form?.matches("[data-selection]")) target.form.elements.all.checked = false;
});

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target);
});

document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") for (const menu of document.querySelectorAll(".menu[open]")) menu.open = false;
});

// A part that cannot be updated stays as it is, and says so.
for (const part of document.querySelectorAll("[data-reports-failure]")) {
  let newest, hasFailed, isLeaving;
  part.addEventListener("htmx:before:request", (event) => {
    // A further poll would start the loading of the next page all over.
    if (isLeaving) return event.preventDefault();
    newest = event.detail.ctx;
    hasFailed = true;
  });
  part.addEventListener("htmx:after:request", (event) => {
    const { raw } = event.detail.ctx.response;
    if (event.detail.ctx !== newest || !raw.ok || raw.redirected) return event.preventDefault();
    hasFailed = false;
    isLeaving = raw.headers.has("HX-Refresh");
    // A filtered list can be bookmarked and reloaded.
    if (part.matches("[data-keeps-address]")) history.replaceState(null, "", raw.url);
  });
  // A request that a newer one cut short has not failed.
  part.addEventListener("htmx:finally:request", ({ detail }) => {
    if (detail.ctx === newest) document.getElementById("update-failed").hidden = !hasFailed;
  });
}

document.addEventListener("click", ({ target }) => target.matches("[data-prints]") && print());

// What was previewed cannot be confirmed once its question has been changed.
document.addEventListener("input", ({ target }) => {
  document.getElementById(target.form?.dataset.outdates)?.querySelector("button").setAttribute("disabled", "");
});

// "/" searches: the page's own search, the fields of a notice, or else the list of drafts.
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input:not([type=checkbox], [type=radio]), textarea")) return;
  event.preventDefault();
  if (!document.dispatchEvent(new Event("find", { cancelable: true }))) return;
  const search = document.querySelector("main [type=search]");
  if (search) search.focus();
  else document.querySelector("[data-search]")?.click();
});

// A large file takes some seconds to send or to read, so the button shows that it was pressed.
document.addEventListener("submit", ({ target, submitter }) => {
  if (target.matches("[data-slow], [enctype]")) submitter?.classList.add("is-working");
});
addEventListener("pageshow", () => document.querySelector(".is-working")?.classList.remove("is-working"));

// The marks that keep a value left to right (ge06site/direction.py) are no part of the value.
document.addEventListener("copy", (event) => {
  const shown = String(getSelection());
  const text = shown.replace(/[\u2066\u2069]/g, "");
  if (text === shown) return;
  event.clipboardData.setData("text/plain", text);
  event.preventDefault();
});
