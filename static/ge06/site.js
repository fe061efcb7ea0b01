// Small comforts. Every page works without them.

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-ticks-page]") || target.matches("[data-selection] [name=all]")) {
    for (const box of target.form.querySelectorAll("tbody [type=checkbox]")) box.checked = target.checked;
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

// A filtered list can be bookmarked and reloaded.
document.addEventListener("htmx:after:request", ({ target, detail }) => {
  if (target.matches?.("[data-keeps-address]")) history.replaceState(null, "", detail.ctx.response.raw.url);
});

document.addEventListener("click", ({ target }) => target.matches("[data-prints]") && print());

// What was previewed cannot be confirmed once its question has been changed.
document.addEventListener("input", ({ target }) => {
  document.getElementById(target.form?.dataset.outdates)?.querySelector("button").setAttribute("disabled", "");
});
